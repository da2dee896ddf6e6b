//! Sequence variables, and the commands that do arithmetic on them.

use crate::engine::math::{Random, divide_signed};
use crate::format::sequence::{LOCAL_VARIABLES, op};

/// A sequence's own variables, or as many again that all share.
pub type Variables = [i16; LOCAL_VARIABLES];

/// What a variable holds until it is set.
pub const UNSET: i16 = -1;

/// Variable `number`: 0 to 15 are `local`, and 16 to 31 `global`.
#[inline(always)]
pub fn variable<'a>(
    number: usize,
    local: &'a mut Variables,
    global: &'a mut Variables,
) -> Option<&'a mut i16> {
    match number.checked_sub(LOCAL_VARIABLES) {
        None => local.get_mut(number),
        Some(number) => global.get_mut(number),
    }
}

/// What a command from `setvar` to `randvar` makes of `value`. Results wrap round.
#[inline(always)]
pub fn calculate(code: u8, value: i16, operand: i16, random: &mut Random) -> i16 {
    let value = i32::from(value);
    let operand = i32::from(operand);
    let magnitude = operand.unsigned_abs();
    let with_operands_sign = |result: i32| if operand < 0 { -result } else { result };
    let result = match code {
        op::ADD_VAR => value + operand,
        op::SUB_VAR => value - operand,
        op::MUL_VAR => value * operand,
        op::DIV_VAR => with_operands_sign(divide_signed(value, magnitude)),
        op::SHIFT_VAR if operand < 0 => value >> magnitude.min(16),
        op::SHIFT_VAR => value << magnitude.min(16),
        op::RAND_VAR => with_operands_sign(random.between(0, magnitude as i32)),
        _ => operand,
    };
    result as i16
}

/// The result of a command from `cmp_eq` to `cmp_ne`.
#[inline(always)]
pub fn compare(code: u8, value: i16, operand: i16) -> bool {
    match code {
        op::CMP_EQ => value == operand,
        op::CMP_GE => value >= operand,
        op::CMP_GT => value > operand,
        op::CMP_LE => value <= operand,
        op::CMP_LT => value < operand,
        _ => value != operand,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_operand_makes_arithmetic_fail() {
        let mut random = Random::SEED;
        let mut result = |code, value, operand| calculate(code, value, operand, &mut random);
        assert_eq!(result(op::ADD_VAR, i16::MAX, 1), i16::MIN);
        assert_eq!(result(op::DIV_VAR, 7, 0), 7);
        assert_eq!(result(op::DIV_VAR, 7, -2), -3);
        assert_eq!(result(op::DIV_VAR, i16::MIN, -1), i16::MIN);
        assert_eq!(result(op::SHIFT_VAR, 1, 100), 0);
        assert_eq!(result(op::SHIFT_VAR, -8, i16::MIN), -1);
        assert!((-5..=0).contains(&result(op::RAND_VAR, 0, -5)));
    }

    #[test]
    fn there_are_32_variables() {
        let mut local = [1; LOCAL_VARIABLES];
        let mut global = [2; LOCAL_VARIABLES];
        let values =
            [15, 16, 31, 32].map(|number| variable(number, &mut local, &mut global).copied());
        assert_eq!(values, [Some(1), Some(2), Some(2), None]);
    }
}
