// Written by septet. Change the sources, not this file.
#[allow(dead_code, non_upper_case_globals)]
pub const PLAIN: septet::SequenceId = septet::SequenceId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const SHAPED: septet::SequenceId = septet::SequenceId(1);
#[allow(dead_code, non_upper_case_globals)]
pub const FROM_MIDI: septet::SequenceId = septet::SequenceId(2);
#[allow(dead_code, non_upper_case_globals)]
pub const EFFECTS: septet::SequenceArchiveId = septet::SequenceArchiveId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const PLAIN_BANK: septet::BankId = septet::BankId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const SHAPED_BANK: septet::BankId = septet::BankId(1);
#[allow(dead_code, non_upper_case_globals)]
pub const WAVES: septet::WaveArchiveId = septet::WaveArchiveId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const MUSIC: septet::PlayerId = septet::PlayerId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const LEVEL: septet::GroupId = septet::GroupId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const AMBIENCE: septet::StreamPlayerId = septet::StreamPlayerId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const RAIN: septet::StreamId = septet::StreamId(0);
#[allow(dead_code, non_upper_case_globals)]
pub const CLICK: septet::EffectId = septet::EffectId(septet::SequenceArchiveId(0), 0);
#[allow(dead_code, non_upper_case_globals)]
pub const PAD: septet::Program = septet::Program(0);
#[allow(dead_code, non_upper_case_globals)]
pub const BEEP: septet::Program = septet::Program(1);
#[allow(dead_code, non_upper_case_globals)]
pub const KIT: septet::Program = septet::Program(2);
#[allow(dead_code, non_upper_case_globals)]
pub const KEYS: septet::Program = septet::Program(3);
