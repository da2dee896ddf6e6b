//! Small things that the loaders share.

use crate::base::problem::{Problem, Result};
use crate::import::tracker::limits;
use crate::import::tracker::module::{Module, OCTAVE, Order};

/// A name in a field of fixed size. Code pages vary, so only ASCII is kept.
pub fn name(field: &[u8]) -> String {
    let bytes = field.iter().take_while(|&&byte| byte != 0);
    let printable = |&byte: &u8| if byte.is_ascii_graphic() { char::from(byte) } else { ' ' };
    bytes.map(printable).collect::<String>().trim().into()
}

/// A count of `things`, if it is within its limit.
pub fn at_most(count: impl Into<usize>, limit: usize, things: &str) -> Result<usize> {
    let count = count.into();
    if count > limit {
        return Err(format!("has {count} {things}, over the limit of {limit}").into());
    }
    Ok(count)
}

/// Puts the name of a part, such as `pattern 3`, before an error from reading it.
pub fn in_part<T>(kind: &str, number: usize, result: Result<T>) -> Result<T> {
    result.map_err(|problem| {
        Problem::new(format!("{kind} {number}: {}", problem.message()))
            .help("if a tracker still opens the file, save it again from there")
    })
}

/// An order list of S3M or IT, in which the top two values are markers.
pub fn marked_orders(list: &[u8]) -> Result<Vec<Order>> {
    let order = |&byte: &u8| match byte {
        255 => Order::End,
        254 => Order::Skip,
        number => Order::Pattern(number.into()),
    };
    let mut orders: Vec<_> = list.iter().map(order).collect();
    while orders.last() == Some(&Order::End) {
        orders.pop();
    }
    at_most(orders.len(), limits::ORDERS, "orders")?;
    Ok(orders)
}

/// The tuning of a sample whose middle note is `hertz`. A rate of 0 means the usual one.
pub fn tuning(hertz: u32) -> f64 {
    if hertz == 0 { 0.0 } else { OCTAVE * (f64::from(hertz) / Module::PC_RATE).log2() }
}

/// Whether bit `number` of `flags` is set.
pub fn bit(flags: impl Into<u16>, number: u32) -> bool {
    flags.into() >> number & 1 != 0
}
