//! The waves of one wave archive, each stored once.

use crate::base::problem::{Problem, Result};
use crate::wave::recipe::Made;
use crate::wave::record::{Record, write_swar};
use std::collections::HashMap;
use std::sync::Arc;

const MAX_WAVES: usize = u16::MAX as usize;

/// A wave archive in the making. Waves are numbered in the order in which they come.
#[derive(Default)]
pub struct Pool {
    records: Vec<Arc<Record>>,
    /// The first number of each distinct record.
    numbers: HashMap<Arc<Record>, u16>,
}

impl Pool {
    /// Gives a wave the next number, even if it has one already.
    pub fn append(&mut self, record: &Record) -> Result<u16> {
        if self.records.len() == MAX_WAVES {
            let message = format!("a wave archive is over the limit of {MAX_WAVES} waves");
            return Err(Problem::new(message));
        }
        let number = self.records.len() as u16;
        let record = Arc::new(record.clone());
        self.numbers.entry(record.clone()).or_insert(number);
        self.records.push(record);
        Ok(number)
    }

    /// The number of an equal wave, or else the next.
    pub fn add(&mut self, wave: &Made) -> Result<u16> {
        match self.numbers.get(&wave.record) {
            Some(&number) => Ok(number),
            None => self.append(&wave.record),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    pub fn to_swar(&self) -> Vec<u8> {
        write_swar(self.records.iter().map(Arc::as_ref))
    }
}
