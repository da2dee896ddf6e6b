//! The waves of one wave archive, each stored once.

use crate::base::problem::{Problem, Result};
use crate::wave::recipe::Made;
use crate::wave::record::{Record, write_swar};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Pool {
    records: Vec<Arc<Record>>,
    numbers: HashMap<Arc<Record>, u16>,
}

impl Pool {
    /// Gives a wave the next number, even if it has one already.
    pub fn append(&mut self, record: &Record) -> Result<u16> {
        let full = || Problem::new("a wave archive is over the limit of 65535 waves");
        let number =
            u16::try_from(self.records.len()).ok().filter(|&it| it != u16::MAX).ok_or_else(full)?;
        let record = Arc::new(record.clone());
        self.numbers.entry(record.clone()).or_insert(number);
        self.records.push(record);
        Ok(number)
    }

    pub fn add(&mut self, wave: &Made) -> Result<u16> {
        self.numbers.get(&wave.record).copied().map_or_else(|| self.append(&wave.record), Ok)
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    pub fn to_swar(&self) -> Vec<u8> {
        write_swar(self.records.iter().map(|record| &**record))
    }
}
