//! Converts Beatnik's controllers to ours.

use super::channel::{Channel, Mode, Parameter};
use crate::bank::shape::interpolate;
use crate::import::mac::programs::BANKS;
use midly::{MidiMessage, PitchBend};

pub const NO_REVERB: &str =
    "reverb and chorus are left out; a game can switch on the console's reverb";

pub const BANK_SELECT: u8 = 0;
const WHEEL: u8 = 1;
const DATA_ENTRY: u8 = 6;
pub const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
/// NITRO's own, in semitones.
const BEND_RANGE: u8 = 20;
const PEDAL: u8 = 64;
const REPEAT_SONG: u8 = 85;
const UNMUTE_ON_REPEAT: u8 = 87;
const REVERB_PRESET: u8 = 90;
const REVERB_SEND: u8 = 91;
const CHORUS_SEND: u8 = 93;
const NRPN_FINE: u8 = 98;
const NRPN_COARSE: u8 = 99;
const RPN_FINE: u8 = 100;
const RPN_COARSE: u8 = 101;
const ALL_SOUND_OFF: u8 = 120;
const RESET: u8 = 121;
const ALL_NOTES_OFF: u8 = 123;

const BEND_RANGE_PARAMETER: Parameter = Parameter { is_registered: true, coarse: 0, fine: 0 };
const VELOCITY_CURVE_PARAMETER: Parameter = Parameter { is_registered: false, coarse: 4, fine: 0 };
const MODE_PARAMETER: Parameter = Parameter { is_registered: false, coarse: 5, fine: 0 };

/// The expression that changes nothing, as does 0.
const UNIT_EXPRESSION: u8 = 115;
/// Beatnik's position for each value of the pan controller.
const PAN_POSITIONS: [(u8, f64); 9] = [
    (0, -63.0),
    (16, -27.0),
    (32, -12.0),
    (48, -6.0),
    (64, 0.0),
    (80, 6.0),
    (96, 13.0),
    (112, 29.0),
    (127, 63.0),
];

/// What one of Beatnik's controllers becomes.
pub enum Converted {
    Nothing,
    ToItsChannel(Vec<MidiMessage>),
    ToEveryChannel(MidiMessage),
    /// With the line for the summary.
    Clamped(MidiMessage, &'static str),
    /// With the line for the summary.
    LeftOut(&'static str),
}

pub fn control(controller: u8, value: u8) -> MidiMessage {
    MidiMessage::Controller { controller: controller.into(), value: value.min(127).into() }
}

fn send(controller: u8, value: u8) -> Converted {
    Converted::ToItsChannel(vec![control(controller, value)])
}

pub fn convert(channel: &mut Channel, controller: u8, value: u8) -> Converted {
    match controller {
        BANK_SELECT => {
            channel.bank = if u16::from(value) < BANKS { value } else { 0 };
            Converted::Nothing
        }
        WHEEL | PEDAL => send(controller, value),
        VOLUME => send(VOLUME, volume_for(f64::from(value) / 127.0)),
        PAN => {
            let position = interpolate(&PAN_POSITIONS, value.into());
            send(PAN, (64.0 + position).round() as u8)
        }
        EXPRESSION if value == 0 => send(EXPRESSION, 127),
        EXPRESSION if value > UNIT_EXPRESSION => Converted::Clamped(
            control(EXPRESSION, 127),
            "expression above 115, which amplifies by up to 0.9 dB, is lowered to 115",
        ),
        EXPRESSION => send(EXPRESSION, volume_for(f64::from(value) / f64::from(UNIT_EXPRESSION))),
        NRPN_FINE..=RPN_COARSE => {
            select_parameter(channel, controller, value);
            Converted::Nothing
        }
        DATA_ENTRY => enter_data(channel, value),
        ALL_SOUND_OFF => send(ALL_NOTES_OFF, 0),
        ALL_NOTES_OFF => Converted::ToEveryChannel(control(ALL_NOTES_OFF, 0)),
        RESET => reset(channel),
        REPEAT_SONG..=UNMUTE_ON_REPEAT => Converted::LeftOut(
            "controllers that repeat the song or mute tracks on a repeat are ignored",
        ),
        REVERB_PRESET | REVERB_SEND | CHORUS_SEND if value != 0 => Converted::LeftOut(NO_REVERB),
        _ => Converted::Nothing,
    }
}

/// Beatnik's volumes are linear, and a track's are squared.
fn volume_for(gain: f64) -> u8 {
    (127.0 * gain.sqrt()).round() as u8
}

fn select_parameter(channel: &mut Channel, controller: u8, value: u8) {
    let is_registered = matches!(controller, RPN_FINE | RPN_COARSE);
    let mut parameter = match channel.parameter {
        Some(parameter) if parameter.is_registered == is_registered => parameter,
        _ => Parameter { is_registered, coarse: 0, fine: 0 },
    };
    if matches!(controller, NRPN_COARSE | RPN_COARSE) {
        parameter.coarse = value;
    } else {
        parameter.fine = value;
    }
    channel.parameter = Some(parameter);
}

/// Beatnik forgets the parameter after each entry.
fn enter_data(channel: &mut Channel, value: u8) -> Converted {
    match channel.parameter.take() {
        Some(BEND_RANGE_PARAMETER) => send(BEND_RANGE, value),
        Some(MODE_PARAMETER) => {
            channel.mode = Mode::from_value(value);
            Converted::Nothing
        }
        Some(VELOCITY_CURVE_PARAMETER) => {
            Converted::LeftOut("the usual velocity curve is used in place of another")
        }
        _ => Converted::Nothing,
    }
}

fn reset(channel: &mut Channel) -> Converted {
    channel.mode = Mode::Normal;
    Converted::ToItsChannel(vec![
        MidiMessage::PitchBend { bend: PitchBend::mid_raw_value() },
        control(BEND_RANGE, 2),
        control(WHEEL, 0),
        control(PEDAL, 0),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parameter_is_good_for_one_entry() {
        let mut channel = Channel::with_program(0);
        for [controller, value] in [[NRPN_COARSE, 5], [NRPN_FINE, 0], [DATA_ENTRY, 2]] {
            convert(&mut channel, controller, value);
        }
        assert!(channel.mode == Mode::DrumByKey);
        convert(&mut channel, DATA_ENTRY, 1);
        assert!(channel.mode == Mode::DrumByKey);
    }
}
