//! Reads the ROM through the game card's registers, with a retail card's command.

use super::slots;
use crate::registers::{Register, registers};
use septet::{ReadError, Reader};
use voladdress::{Safe, VolBlock};

registers! {
    AUXSPICNT: Register<u16> = 0x0400_01A0;
    ROMCTRL: Register<u32> = 0x0400_01A4;
    CARD_COMMAND: VolBlock<u8, (), Safe, 8> = 0x0400_01A8;
    CARD_DATA: Register<u32> = 0x0410_0010;
    // In the copy of the ROM's header that every loader leaves at the top of main RAM.
    HEADER_CARD_TIMING: Register<u32> = 0x027F_FE60;
}

const PAGE_BYTES: usize = 512;

/// The whole ROM. It keeps the last page that it read.
pub struct Card {
    page: [u8; PAGE_BYTES],
    page_start: Option<u32>,
}

impl Card {
    pub fn new() -> Self {
        Self { page: [0; PAGE_BYTES], page_start: None }
    }

    fn load_page(&mut self, page_start: u32) -> Result<(), ReadError> {
        self.page_start = None;
        request_page(page_start);
        let (words, _) = self.page.as_chunks_mut();
        for word in words {
            *word = next_word()?.to_le_bytes();
        }
        self.page_start = Some(page_start);
        Ok(())
    }
}

impl Reader for Card {
    fn read(&mut self, mut offset: u32, mut buffer: &mut [u8]) -> Result<(), ReadError> {
        while !buffer.is_empty() {
            let within_page = offset as usize % PAGE_BYTES;
            let page_start = offset - within_page as u32;
            if self.page_start != Some(page_start) {
                self.load_page(page_start)?;
            }
            let count = buffer.len().min(PAGE_BYTES - within_page);
            let (from_this_page, rest) = buffer.split_at_mut(count);
            from_this_page.copy_from_slice(&self.page[within_page..][..count]);
            offset = offset.wrapping_add(count as u32);
            buffer = rest;
        }
        Ok(())
    }
}

fn request_page(page_start: u32) {
    const ROM_MODE: u16 = 1 << 15;
    const READ_COMMAND: u64 = 0xB7 << 56;
    const BLOCK_SIZE: u32 = 7 << 24;
    const ONE_PAGE: u32 = 1 << 24;
    const OUT_OF_RESET: u32 = 1 << 29;
    const START: u32 = 1 << 31;
    slots::take_slot_1();
    AUXSPICNT.write(ROM_MODE);
    let command = READ_COMMAND | u64::from(page_start) << 24;
    for (register, byte) in CARD_COMMAND.iter().zip(command.to_be_bytes()) {
        register.write(byte);
    }
    let timing = HEADER_CARD_TIMING.read() & !BLOCK_SIZE;
    ROMCTRL.write(timing | ONE_PAGE | OUT_OF_RESET | START);
}

fn next_word() -> Result<u32, ReadError> {
    const WORD_READY: u32 = 1 << 23;
    const MOST_POLLS: u32 = 100_000;
    for _ in 0..MOST_POLLS {
        if ROMCTRL.read() & WORD_READY != 0 {
            return Ok(CARD_DATA.read());
        }
    }
    Err(ReadError)
}
