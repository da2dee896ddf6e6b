//! Everything that `septet` made public at 03dcc31, with its types. It only has to compile.

use septet::arm7 as _;
mod arm7_power_policy {
    use septet::arm7::PowerPolicy;
    fn variants(value: &PowerPolicy) {
        match value {
            PowerPolicy::Driver => {}
            PowerPolicy::Host => {}
        }
    }
    fn traits()
    where
        PowerPolicy: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod arm7_registers {
    use septet::arm7::Registers;
    const fn new() -> Registers {
        unsafe { Registers::new() }
    }
    fn traits()
    where
        Registers: Send
            + Sync
            + septet::engine::Hardware
            + septet::arm7::CaptureUnits
            + septet::arm7::Machine,
    {
    }
}

mod arm7_capture_units {
    use septet::arm7::CaptureUnits;
    struct Own;
    impl CaptureUnits for Own {
        fn set_capture(&self, _: usize, _: septet::Region) {
            unimplemented!()
        }
    }
    impl septet::engine::Hardware for Own {
        fn memory(&self, _: septet::Region) -> &[u8] {
            unimplemented!()
        }
        fn load(
            &self,
            _: septet::Channel,
            _: &septet::engine::Waveform,
            _: septet::engine::Output,
        ) {
            unimplemented!()
        }
        fn start(&self, _: septet::Channel) {
            unimplemented!()
        }
        fn stop(&self, _: septet::Channel) {
            unimplemented!()
        }
        fn set_amplitude(&self, _: septet::Channel, _: septet::engine::Amplitude) {
            unimplemented!()
        }
        fn set_period(&self, _: septet::Channel, _: u16) {
            unimplemented!()
        }
        fn set_pan(&self, _: septet::Channel, _: u8) {
            unimplemented!()
        }
        fn leave_loop(&self, _: septet::Channel, _: u32) {
            unimplemented!()
        }
        fn is_busy(&self, _: septet::Channel) -> bool {
            unimplemented!()
        }
    }
}

mod arm7_echo {
    use septet::arm7::Echo;
    fn fields(value: &Echo) {
        let Echo { buffers, depth } = value;
        let _: &[septet::Region; 2] = buffers;
        let _: &septet::Volume = depth;
    }
    const _: Echo = Echo::OFF;
    const _: u16 = Echo::PERIOD;
    fn start(this: &Echo, machine: &impl septet::arm7::CaptureUnits) {
        Echo::start(this, machine)
    }
    fn stop(this: &Echo, machine: &impl septet::arm7::CaptureUnits) {
        Echo::stop(this, machine)
    }
    fn traits()
    where
        Echo: Send + Sync + Clone + Copy + std::fmt::Debug,
    {
    }
}

mod arm7_machine {
    use septet::arm7::Machine;
    struct Own;
    impl Machine for Own {
        fn mailbox(&self, _: u32) -> &septet::protocol::Mailbox {
            unimplemented!()
        }
        fn set_master(&self, _: Option<septet::Volume>) {
            unimplemented!()
        }
        fn set_powered(&self, _: bool) {
            unimplemented!()
        }
        fn set_amplifier(&self, _: bool) {
            unimplemented!()
        }
        fn bias(&self) -> u16 {
            unimplemented!()
        }
        fn set_bias(&self, _: u16) {
            unimplemented!()
        }
    }
    impl septet::engine::Hardware for Own {
        fn memory(&self, _: septet::Region) -> &[u8] {
            unimplemented!()
        }
        fn load(
            &self,
            _: septet::Channel,
            _: &septet::engine::Waveform,
            _: septet::engine::Output,
        ) {
            unimplemented!()
        }
        fn start(&self, _: septet::Channel) {
            unimplemented!()
        }
        fn stop(&self, _: septet::Channel) {
            unimplemented!()
        }
        fn set_amplitude(&self, _: septet::Channel, _: septet::engine::Amplitude) {
            unimplemented!()
        }
        fn set_period(&self, _: septet::Channel, _: u16) {
            unimplemented!()
        }
        fn set_pan(&self, _: septet::Channel, _: u8) {
            unimplemented!()
        }
        fn leave_loop(&self, _: septet::Channel, _: u32) {
            unimplemented!()
        }
        fn is_busy(&self, _: septet::Channel) -> bool {
            unimplemented!()
        }
    }
    impl septet::arm7::CaptureUnits for Own {
        fn set_capture(&self, _: usize, _: septet::Region) {
            unimplemented!()
        }
    }
}

mod arm7_driver {
    use septet::arm7::Driver;
    const fn new(policy: septet::arm7::PowerPolicy) -> Driver {
        Driver::new(policy)
    }
    fn set_power_policy(this: &mut Driver, policy: septet::arm7::PowerPolicy) {
        Driver::set_power_policy(this, policy)
    }
    fn has_client(this: &Driver) -> bool {
        Driver::has_client(this)
    }
    fn clock(this: &Driver) -> septet::Ticks {
        Driver::clock(this)
    }
    fn tick(this: &mut Driver, machine: &impl septet::arm7::Machine) {
        Driver::tick(this, machine)
    }
    fn report_load(this: &Driver, cycles: u32, machine: &impl septet::arm7::Machine) {
        Driver::report_load(this, cycles, machine)
    }
    fn receive(this: &mut Driver, word: u32, machine: &impl septet::arm7::Machine) {
        Driver::receive(this, word, machine)
    }
    fn set_suspended(this: &mut Driver, suspended: bool, machine: &impl septet::arm7::Machine) {
        Driver::set_suspended(this, suspended, machine)
    }
    fn shut_down(this: &mut Driver, machine: &impl septet::arm7::Machine) {
        Driver::shut_down(this, machine)
    }
    fn traits()
    where
        Driver: Send + Sync,
    {
    }
}

use septet::engine as _;
mod engine_level {
    use septet::engine::Level;
    fn fields() -> fn(i16) -> Level {
        Level
    }
    fn of(volume: septet::Volume) -> Level {
        Level::of(volume)
    }
    fn and(this: Level, other: Level) -> Level {
        Level::and(this, other)
    }
    fn traits()
    where
        Level: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq,
    {
    }
}

mod engine_note_setup {
    use septet::engine::NoteSetup;
    fn fields(value: &NoteSetup) {
        let NoteSetup { program, key, velocity, priority } = value;
        let _: &septet::Program = program;
        let _: &septet::Key = key;
        let _: &septet::Velocity = velocity;
        let _: &septet::Priority = priority;
    }
    fn traits()
    where
        NoteSetup: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_envelope {
    use septet::engine::Envelope;
    fn new(adsr: septet::format::bank::Adsr) -> Envelope {
        Envelope::new(adsr)
    }
    fn phase(this: &Envelope) -> septet::engine::Phase {
        Envelope::phase(this)
    }
    fn release(this: &mut Envelope) {
        Envelope::release(this)
    }
    fn advance(this: &mut Envelope) -> bool {
        Envelope::advance(this)
    }
    fn traits()
    where
        Envelope: Send + Sync + Clone + Copy + std::fmt::Debug,
    {
    }
}

mod engine_phase {
    use septet::engine::Phase;
    fn variants(value: &Phase) {
        match value {
            Phase::Attack => {}
            Phase::Decay => {}
            Phase::Sustain => {}
            Phase::Release => {}
        }
    }
    fn traits()
    where
        Phase: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_amplitude {
    use septet::engine::Amplitude;
    const _: Amplitude = Amplitude::SILENT;
    const _: Amplitude = Amplitude::FULL;
    const fn linear(multiplier: u8) -> Amplitude {
        Amplitude::linear(multiplier)
    }
    fn from_level(level: i32) -> Amplitude {
        Amplitude::from_level(level)
    }
    fn from_loudness(loudness: u32) -> Amplitude {
        Amplitude::from_loudness(loudness)
    }
    const fn bits(this: Amplitude) -> u16 {
        Amplitude::bits(this)
    }
    const fn multiplier(this: Amplitude) -> u8 {
        Amplitude::multiplier(this)
    }
    const fn shift(this: Amplitude) -> u32 {
        Amplitude::shift(this)
    }
    const fn loudness(this: Amplitude) -> u32 {
        Amplitude::loudness(this)
    }
    fn traits()
    where
        Amplitude: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_hardware {
    use septet::engine::Hardware;
    struct Own;
    impl Hardware for Own {
        fn memory(&self, _: septet::Region) -> &[u8] {
            unimplemented!()
        }
        fn load(
            &self,
            _: septet::Channel,
            _: &septet::engine::Waveform,
            _: septet::engine::Output,
        ) {
            unimplemented!()
        }
        fn start(&self, _: septet::Channel) {
            unimplemented!()
        }
        fn stop(&self, _: septet::Channel) {
            unimplemented!()
        }
        fn set_amplitude(&self, _: septet::Channel, _: septet::engine::Amplitude) {
            unimplemented!()
        }
        fn set_period(&self, _: septet::Channel, _: u16) {
            unimplemented!()
        }
        fn set_pan(&self, _: septet::Channel, _: u8) {
            unimplemented!()
        }
        fn leave_loop(&self, _: septet::Channel, _: u32) {
            unimplemented!()
        }
        fn is_busy(&self, _: septet::Channel) -> bool {
            unimplemented!()
        }
    }
}

mod engine_output {
    use septet::engine::Output;
    fn fields(value: &Output) {
        let Output { amplitude, period, pan } = value;
        let _: &septet::engine::Amplitude = amplitude;
        let _: &u16 = period;
        let _: &u8 = pan;
    }
    fn traits()
    where
        Output: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_samples {
    use septet::engine::Samples;
    fn fields(value: &Samples) {
        let Samples { address, body_words, lead_words, coding, looped } = value;
        let _: &u32 = address;
        let _: &u32 = body_words;
        let _: &u16 = lead_words;
        let _: &septet::format::wave::Coding = coding;
        let _: &bool = looped;
    }
    const fn ring(buffer: septet::Region) -> Samples {
        Samples::ring(buffer)
    }
    fn traits()
    where
        Samples: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_waveform {
    use septet::engine::Waveform;
    fn variants(value: &Waveform) {
        match value {
            Waveform::Samples(_) => {}
            Waveform::Square { duty } => {}
            Waveform::Noise => {}
        }
    }
    fn traits()
    where
        Waveform: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_io {
    use septet::engine::{Hardware, Io, Listener};
    fn joined(both: &(impl Hardware + Listener)) -> &impl Io {
        both
    }
}

mod engine_joined {
    use septet::engine::Joined;
    fn fields<'a, H, L>() -> fn(&'a H, &'a L) -> Joined<'a, H, L> {
        Joined
    }
}

use septet::engine::EventKind as _;
use septet::engine::Fault as _;
mod engine_listener {
    use septet::engine::Listener;
    struct Own;
    impl Listener for Own {}
}

mod engine_note_origin {
    use septet::engine::NoteOrigin;
    fn fields(value: &NoteOrigin) {
        let NoteOrigin { slot, track, program, key } = value;
        let _: &septet::engine::Slot = slot;
        let _: &u8 = track;
        let _: &septet::Program = program;
        let _: &septet::Key = key;
    }
    fn traits()
    where
        NoteOrigin: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_slot {
    use septet::engine::Slot;
    const _: usize = Slot::COUNT;
    const _: usize = Slot::SEQUENCES;
    const fn new(number: usize) -> Slot {
        Slot::new(number)
    }
    const fn index(this: Slot) -> usize {
        Slot::index(this)
    }
    const fn holds_sequence(this: Slot) -> bool {
        Slot::holds_sequence(this)
    }
    fn traits()
    where
        Slot: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_bank_regions {
    use septet::engine::BankRegions;
    fn fields(value: &BankRegions) {
        let BankRegions { bank, waves } = value;
        let _: &septet::Region = bank;
        let _: &[septet::Region; 4] = waves;
    }
    const _: BankRegions = BankRegions::EMPTY;
    fn wave_record(
        this: &BankRegions,
        tone: &septet::format::bank::Tone,
        hardware: &impl septet::engine::Hardware,
    ) -> Option<septet::Region> {
        BankRegions::wave_record(this, tone, hardware)
    }
    fn traits()
    where
        BankRegions: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_sequence_setup {
    use septet::engine::SequenceSetup;
    fn fields(value: &SequenceSetup) {
        let SequenceSetup { entry, channels, priority, beats } = value;
        let _: &u32 = entry;
        let _: &septet::Channels = channels;
        let _: &u8 = priority;
        let _: &bool = beats;
    }
    fn new(
        entry: u32,
        playback: septet::format::archive::Playback,
        player: Option<septet::format::archive::Player>,
        beats: bool,
    ) -> SequenceSetup {
        SequenceSetup::new(entry, playback, player, beats)
    }
    fn traits()
    where
        SequenceSetup: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

const _: usize = septet::engine::STREAMS;
mod engine_stream_setup {
    use septet::engine::StreamSetup;
    fn fields(value: &StreamSetup) {
        let StreamSetup { rings, channels, period, position } = value;
        let _: &[septet::Region; 2] = rings;
        let _: &[septet::Channel; 2] = channels;
        let _: &u16 = period;
        let _: &u32 = position;
    }
    fn traits()
    where
        StreamSetup: Send + Sync + Clone + Copy + std::fmt::Debug,
    {
    }
}

mod engine_stream_supply {
    use septet::engine::StreamSupply;
    fn fields(value: &StreamSupply) {
        let StreamSupply { written, end, loop_frames } = value;
        let _: &u32 = written;
        let _: &u32 = end;
        let _: &u32 = loop_frames;
    }
    fn traits()
    where
        StreamSupply: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod engine_engine {
    use septet::engine::Engine;
    fn start_note(
        this: &mut Engine,
        slot: septet::engine::Slot,
        bank: &septet::engine::BankRegions,
        setup: septet::engine::NoteSetup,
        io: &impl septet::engine::Io,
    ) {
        Engine::start_note(this, slot, bank, setup, io)
    }
    fn start_wave(
        this: &mut Engine,
        slot: septet::engine::Slot,
        record: septet::Region,
        priority: septet::Priority,
        io: &impl septet::engine::Io,
    ) {
        Engine::start_wave(this, slot, record, priority, io)
    }
    fn release_note(this: &mut Engine, slot: septet::engine::Slot) {
        Engine::release_note(this, slot)
    }
    fn open_stream(this: &mut Engine, slot: septet::engine::Slot) {
        Engine::open_stream(this, slot)
    }
    fn start_stream(
        this: &mut Engine,
        slot: septet::engine::Slot,
        place: usize,
        setup: &septet::engine::StreamSetup,
        io: &impl septet::engine::Io,
    ) {
        Engine::start_stream(this, slot, place, setup, io)
    }
    fn supply_stream(this: &mut Engine, place: usize, supply: septet::engine::StreamSupply) {
        Engine::supply_stream(this, place, supply)
    }
    fn start_sequence(
        this: &mut Engine,
        slot: septet::engine::Slot,
        code: septet::Region,
        bank: &septet::engine::BankRegions,
        setup: septet::engine::SequenceSetup,
        io: &impl septet::engine::Io,
    ) {
        Engine::start_sequence(this, slot, code, bank, setup, io)
    }
    fn set_tempo_ratio(this: &mut Engine, slot: septet::engine::Slot, ratio: septet::TempoRatio) {
        Engine::set_tempo_ratio(this, slot, ratio)
    }
    fn seek(
        this: &mut Engine,
        slot: septet::engine::Slot,
        target: septet::Steps,
        io: &impl septet::engine::Io,
    ) {
        Engine::seek(this, slot, target, io)
    }
    fn mute_tracks(
        this: &mut Engine,
        slot: septet::engine::Slot,
        tracks: u16,
        muted: bool,
        io: &impl septet::engine::Io,
    ) {
        Engine::mute_tracks(this, slot, tracks, muted, io)
    }
    fn set_track_volume(
        this: &mut Engine,
        slot: septet::engine::Slot,
        tracks: u16,
        volume: septet::Volume,
    ) {
        Engine::set_track_volume(this, slot, tracks, volume)
    }
    fn set_variable(
        this: &mut Engine,
        slot: septet::engine::Slot,
        number: usize,
        value: i16,
        io: &impl septet::engine::Io,
    ) {
        Engine::set_variable(this, slot, number, value, io)
    }
    const fn new() -> Engine {
        Engine::new()
    }
    fn reset(this: &mut Engine, io: &impl septet::engine::Io) {
        Engine::reset(this, io)
    }
    fn write(this: &mut Engine, io: &impl septet::engine::Io) {
        Engine::write(this, io)
    }
    fn advance(this: &mut Engine, io: &impl septet::engine::Io) {
        Engine::advance(this, io)
    }
    fn open(this: &mut Engine, slot: septet::engine::Slot, io: &impl septet::engine::Io) {
        Engine::open(this, slot, io)
    }
    fn stop(this: &mut Engine, slot: septet::engine::Slot, io: &impl septet::engine::Io) {
        Engine::stop(this, slot, io)
    }
    fn set_paused(
        this: &mut Engine,
        slot: septet::engine::Slot,
        paused: bool,
        io: &impl septet::engine::Io,
    ) {
        Engine::set_paused(this, slot, paused, io)
    }
    fn set_mix(
        this: &mut Engine,
        slot: septet::engine::Slot,
        level: septet::engine::Level,
        pan: septet::Pan,
        pitch: septet::Pitch,
    ) {
        Engine::set_mix(this, slot, level, pan, pitch)
    }
    fn fade(
        this: &mut Engine,
        slot: septet::engine::Slot,
        target: septet::Volume,
        time: septet::Ticks,
        then_stop: bool,
    ) {
        Engine::fade(this, slot, target, time, then_stop)
    }
    fn reserve(this: &mut Engine, channels: septet::Channels, io: &impl septet::engine::Io) {
        Engine::reserve(this, channels, io)
    }
    fn forget(this: &mut Engine, region: septet::Region, io: &impl septet::engine::Io) {
        Engine::forget(this, region, io)
    }
    fn freeze(this: &mut Engine, io: &impl septet::engine::Io) {
        Engine::freeze(this, io)
    }
    fn thaw(this: &mut Engine) {
        Engine::thaw(this)
    }
    fn is_idle(this: &Engine) -> bool {
        Engine::is_idle(this)
    }
    fn amplitude(this: &Engine, channel: septet::Channel) -> Option<septet::engine::Amplitude> {
        Engine::amplitude(this, channel)
    }
    fn traits()
    where
        Engine: Send + Sync + Default,
    {
    }
}

use septet::format as _;
use septet::format::adpcm as _;
const _: [u16; 89] = septet::format::adpcm::STEPS;
mod format_adpcm_state {
    use septet::format::adpcm::State;
    fn fields(value: &State) {
        let State { predictor, index } = value;
        let _: &i16 = predictor;
        let _: &u8 = index;
    }
    fn from_header(value: [u8; 4]) -> State {
        State::from_header(value)
    }
    fn to_header(this: State) -> [u8; 4] {
        State::to_header(this)
    }
    fn step(this: State) -> i32 {
        State::step(this)
    }
    fn after(this: State, code: u8) -> State {
        State::after(this, code)
    }
    fn after_in_stream(this: State, code: u8) -> State {
        State::after_in_stream(this, code)
    }
    fn traits()
    where
        State: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq,
    {
    }
}

use septet::format::archive as _;
const _: usize = septet::format::archive::HEADER_LEN;
mod format_archive_kind {
    use septet::format::archive::Kind;
    fn variants(value: &Kind) {
        match value {
            Kind::Sequence => {}
            Kind::SequenceArchive => {}
            Kind::Bank => {}
            Kind::WaveArchive => {}
            Kind::Player => {}
            Kind::Group => {}
            Kind::StreamPlayer => {}
            Kind::Stream => {}
        }
    }
    const _: [Kind; 8] = Kind::ALL;
    const _: [Kind; 4] = Kind::IN_GROUPS;
    fn traits()
    where
        Kind: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + std::hash::Hash,
    {
    }
}

mod format_archive_playback {
    use septet::format::archive::Playback;
    fn fields(value: &Playback) {
        let Playback { bank, volume, channel_priority, player_priority, player } = value;
        let _: &u16 = bank;
        let _: &u8 = volume;
        let _: &u8 = channel_priority;
        let _: &u8 = player_priority;
        let _: &u8 = player;
    }
    fn from_bytes(bytes: &[u8; 6]) -> Playback {
        Playback::from_bytes(bytes)
    }
    fn to_bytes(this: Playback) -> [u8; 8] {
        Playback::to_bytes(this)
    }
    fn traits()
    where
        Playback: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod format_archive_player {
    use septet::format::archive::Player;
    fn fields(value: &Player) {
        let Player { max_sequences, channels, heap_bytes } = value;
        let _: &u8 = max_sequences;
        let _: &septet::Channels = channels;
        let _: &u32 = heap_bytes;
    }
    fn traits()
    where
        Player: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod format_archive_stream {
    use septet::format::archive::Stream;
    fn fields(value: &Stream) {
        let Stream { volume, priority, player, both_sides } = value;
        let _: &u8 = volume;
        let _: &u8 = priority;
        let _: &u8 = player;
        let _: &bool = both_sides;
    }
    fn traits()
    where
        Stream: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod format_archive_parts {
    use septet::format::archive::Parts;
    const _: Parts = Parts::SEQUENCE;
    const _: Parts = Parts::BANK;
    const _: Parts = Parts::WAVES;
    const _: Parts = Parts::SEQUENCE_ARCHIVE;
    const fn empty() -> Parts {
        Parts::empty()
    }
    const fn all() -> Parts {
        Parts::all()
    }
    const fn bits(this: &Parts) -> u8 {
        Parts::bits(this)
    }
    const fn from_bits(bits: u8) -> Option<Parts> {
        Parts::from_bits(bits)
    }
    const fn from_bits_truncate(bits: u8) -> Parts {
        Parts::from_bits_truncate(bits)
    }
    const fn from_bits_retain(bits: u8) -> Parts {
        Parts::from_bits_retain(bits)
    }
    fn from_name(name: &str) -> Option<Parts> {
        Parts::from_name(name)
    }
    const fn is_empty(this: &Parts) -> bool {
        Parts::is_empty(this)
    }
    const fn is_all(this: &Parts) -> bool {
        Parts::is_all(this)
    }
    const fn intersects(this: &Parts, other: Parts) -> bool {
        Parts::intersects(this, other)
    }
    const fn contains(this: &Parts, other: Parts) -> bool {
        Parts::contains(this, other)
    }
    fn insert(this: &mut Parts, other: Parts) {
        Parts::insert(this, other)
    }
    fn remove(this: &mut Parts, other: Parts) {
        Parts::remove(this, other)
    }
    fn toggle(this: &mut Parts, other: Parts) {
        Parts::toggle(this, other)
    }
    fn set(this: &mut Parts, other: Parts, value: bool) {
        Parts::set(this, other, value)
    }
    const fn intersection(this: Parts, other: Parts) -> Parts {
        Parts::intersection(this, other)
    }
    const fn union(this: Parts, other: Parts) -> Parts {
        Parts::union(this, other)
    }
    const fn difference(this: Parts, other: Parts) -> Parts {
        Parts::difference(this, other)
    }
    const fn symmetric_difference(this: Parts, other: Parts) -> Parts {
        Parts::symmetric_difference(this, other)
    }
    const fn complement(this: Parts) -> Parts {
        Parts::complement(this)
    }
    fn traits()
    where
        Parts: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + std::fmt::Binary
            + std::fmt::Octal
            + std::fmt::LowerHex
            + std::fmt::UpperHex
            + std::ops::BitOr
            + std::ops::BitOrAssign
            + std::ops::BitXor
            + std::ops::BitXorAssign
            + std::ops::BitAnd
            + std::ops::BitAndAssign
            + std::ops::Sub
            + std::ops::SubAssign
            + std::ops::Not
            + std::iter::Extend<Parts>
            + std::iter::FromIterator<Parts>
            + IntoIterator,
    {
    }
}

mod format_archive_group_item {
    use septet::format::archive::GroupItem;
    fn fields(value: &GroupItem) {
        let GroupItem { kind, number, parts } = value;
        let _: &septet::format::archive::Kind = kind;
        let _: &u16 = number;
        let _: &septet::format::archive::Parts = parts;
    }
    fn traits()
    where
        GroupItem: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod format_archive_extent {
    use septet::format::archive::Extent;
    fn fields(value: &Extent) {
        let Extent { offset, len } = value;
        let _: &u32 = offset;
        let _: &u32 = len;
    }
    fn of(this: Extent, archive: &[u8]) -> Option<&[u8]> {
        Extent::of(this, archive)
    }
    fn traits()
    where
        Extent: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod format_archive_layout {
    use septet::format::archive::Layout;
    fn fields(value: &Layout) {
        let Layout { names, info, files } = value;
        let _: &septet::format::archive::Extent = names;
        let _: &septet::format::archive::Extent = info;
        let _: &septet::format::archive::Extent = files;
    }
    fn parse(header: &[u8]) -> Option<Layout> {
        Layout::parse(header)
    }
    fn traits()
    where
        Layout: Send + Sync + Clone + Copy + std::fmt::Debug,
    {
    }
}

mod format_archive_directory {
    use septet::format::archive::Directory;
    fn new<'a>(info: &'a [u8], files: &'a [u8]) -> Option<Directory<'a>> {
        Directory::<'a>::new(info, files)
    }
    fn of<'a>(archive: &'a [u8]) -> Option<Directory<'a>> {
        Directory::<'a>::of(archive)
    }
    fn numbers<'a>(
        this: Directory<'a>,
        kind: septet::format::archive::Kind,
    ) -> impl Iterator<Item = u16> {
        Directory::<'a>::numbers(this, kind)
    }
    fn record<'a>(
        this: Directory<'a>,
        kind: septet::format::archive::Kind,
        number: u16,
    ) -> Option<&'a [u8]> {
        Directory::<'a>::record(this, kind, number)
    }
    fn file_number<'a>(
        this: Directory<'a>,
        kind: septet::format::archive::Kind,
        number: u16,
    ) -> Option<u32> {
        Directory::<'a>::file_number(this, kind, number)
    }
    fn file<'a>(
        this: Directory<'a>,
        kind: septet::format::archive::Kind,
        number: u16,
    ) -> Option<septet::format::archive::Extent> {
        Directory::<'a>::file(this, kind, number)
    }
    fn sequence<'a>(this: Directory<'a>, number: u16) -> Option<septet::format::archive::Playback> {
        Directory::<'a>::sequence(this, number)
    }
    fn wave_archives<'a>(this: Directory<'a>, bank: u16) -> Option<[Option<u16>; 4]> {
        Directory::<'a>::wave_archives(this, bank)
    }
    fn loads_individually<'a>(this: Directory<'a>, wave_archive: u16) -> bool {
        Directory::<'a>::loads_individually(this, wave_archive)
    }
    fn player<'a>(this: Directory<'a>, number: u16) -> Option<septet::format::archive::Player> {
        Directory::<'a>::player(this, number)
    }
    fn group<'a>(
        this: Directory<'a>,
        number: u16,
    ) -> Option<impl Iterator<Item = septet::format::archive::GroupItem>> {
        Directory::<'a>::group(this, number)
    }
    fn stream_channels<'a>(this: Directory<'a>, player: u16) -> Option<&'a [u8]> {
        Directory::<'a>::stream_channels(this, player)
    }
    fn stream<'a>(this: Directory<'a>, number: u16) -> Option<septet::format::archive::Stream> {
        Directory::<'a>::stream(this, number)
    }
}

mod format_archive_names {
    use septet::format::archive::Names;
    fn of<'a>(archive: &'a [u8]) -> Names<'a> {
        Names::<'a>::of(archive)
    }
    fn name<'a>(
        this: Names<'a>,
        kind: septet::format::archive::Kind,
        number: u16,
    ) -> Option<&'a [u8]> {
        Names::<'a>::name(this, kind, number)
    }
    fn entry_name<'a>(this: Names<'a>, archive: u16, entry: u16) -> Option<&'a [u8]> {
        Names::<'a>::entry_name(this, archive, entry)
    }
}

use septet::format::bank as _;
use septet::format::bank::kind as _;
const _: u8 = septet::format::bank::kind::WAVE;
const _: u8 = septet::format::bank::kind::SQUARE;
const _: u8 = septet::format::bank::kind::NOISE;
const _: u8 = septet::format::bank::kind::NULL;
const _: u8 = septet::format::bank::kind::DRUM_SET;
const _: u8 = septet::format::bank::kind::KEY_SPLIT;
const _: u8 = septet::format::bank::RELEASE_DISABLED;
const _: usize = septet::format::bank::MAX_SPLITS;
const _: usize = septet::format::bank::WAVE_GROUPS;
mod format_bank_adsr {
    use septet::format::bank::Adsr;
    fn fields(value: &Adsr) {
        let Adsr { attack, decay, sustain, release } = value;
        let _: &u8 = attack;
        let _: &u8 = decay;
        let _: &u8 = sustain;
        let _: &u8 = release;
    }
    const _: Adsr = Adsr::GATE;
    fn traits()
    where
        Adsr: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + std::hash::Hash
            + bytemuck::Pod
            + bytemuck::Zeroable,
    {
    }
}

mod format_bank_tone {
    use septet::format::bank::Tone;
    fn fields(value: &Tone) {
        let Tone { wave, group, original_key, adsr, pan } = value;
        let _: &u16 = wave;
        let _: &u16 = group;
        let _: &u8 = original_key;
        let _: &septet::format::bank::Adsr = adsr;
        let _: &u8 = pan;
    }
    fn traits()
    where
        Tone: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + bytemuck::Pod
            + bytemuck::Zeroable,
    {
    }
}

mod format_bank_entry {
    use septet::format::bank::Entry;
    fn fields(value: &Entry) {
        let Entry { kind, reserved, tone } = value;
        let _: &u8 = kind;
        let _: &u8 = reserved;
        let _: &septet::format::bank::Tone = tone;
    }
    fn traits()
    where
        Entry: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + bytemuck::Pod
            + bytemuck::Zeroable,
    {
    }
}

mod format_bank_instrument {
    use septet::format::bank::Instrument;
    fn variants<'a>(value: &Instrument<'a>) {
        match value {
            Instrument::Single(_, _) => {}
            Instrument::DrumSet(_, _) => {}
            Instrument::KeySplit(_, _) => {}
        }
    }
}

mod format_bank_bank {
    use septet::format::bank::Bank;
    fn fields<'a>() -> fn(&'a [u8]) -> Bank<'a> {
        Bank
    }
    fn programs<'a>(this: Bank<'a>) -> impl Iterator<Item = septet::Program> {
        Bank::<'a>::programs(this)
    }
    fn instrument<'a>(
        this: Bank<'a>,
        program: septet::Program,
    ) -> Option<septet::format::bank::Instrument<'a>> {
        Bank::<'a>::instrument(this, program)
    }
    fn tone<'a>(
        this: Bank<'a>,
        program: septet::Program,
        key: septet::Key,
    ) -> Option<(u8, &'a septet::format::bank::Tone)> {
        Bank::<'a>::tone(this, program, key)
    }
    fn tone_and_keys<'a>(
        this: Bank<'a>,
        program: septet::Program,
        key: septet::Key,
    ) -> Option<(u8, &'a septet::format::bank::Tone, [u8; 2])> {
        Bank::<'a>::tone_and_keys(this, program, key)
    }
    fn for_each_wave_tone<'a>(this: Bank<'a>, visit: impl FnMut(&septet::format::bank::Tone)) {
        Bank::<'a>::for_each_wave_tone(this, visit)
    }
}

use septet::format::extension as _;
use septet::format::extension::source as _;
const _: u32 = septet::format::extension::source::KEY;
const _: u32 = septet::format::extension::source::VELOCITY;
const _: u32 = septet::format::extension::source::WHEEL;
const _: u32 = septet::format::extension::source::SPLIT;
use septet::format::extension::target as _;
const _: u8 = septet::format::extension::target::PITCH;
const _: u8 = septet::format::extension::target::VOLUME;
const _: u8 = septet::format::extension::target::PAN;
use septet::format::extension::contour as _;
const _: u8 = septet::format::extension::contour::TRIANGLE;
const _: u8 = septet::format::extension::contour::RAMP;
const _: u8 = septet::format::extension::contour::SQUARE;
const _: u8 = septet::format::extension::contour::SINE;
const _: u32 = septet::format::extension::MAGIC;
const _: u16 = septet::format::extension::VERSION;
const _: usize = septet::format::extension::MAX_MODULATORS;
const _: usize = septet::format::extension::MAX_CURVES;
const _: i32 = septet::format::extension::UNIT_LEVEL;
const _: i32 = septet::format::extension::UNIT_FACTOR;
mod format_extension_header {
    use septet::format::extension::Header;
    fn fields(value: &Header) {
        let Header { magic, version, programs } = value;
        let _: &u32 = magic;
        let _: &u16 = version;
        let _: &u16 = programs;
    }
    fn traits()
    where
        Header: Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_instrument {
    use septet::format::extension::Instrument;
    fn fields(value: &Instrument) {
        let Instrument { zones, random_zone } = value;
        let _: &u16 = zones;
        let _: &u16 = random_zone;
    }
    fn traits()
    where
        Instrument:
            Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_zone {
    use septet::format::extension::Zone;
    fn fields(value: &Zone) {
        let Zone { keys, velocities, kind, split, tone, tune, gain, tail_words, shape } = value;
        let _: &[u8; 2] = keys;
        let _: &[u8; 2] = velocities;
        let _: &u8 = kind;
        let _: &u8 = split;
        let _: &septet::format::bank::Tone = tone;
        let _: &i16 = tune;
        let _: &i16 = gain;
        let _: &u32 = tail_words;
        let _: &u32 = shape;
    }
    fn traits()
    where
        Zone: Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_flags {
    use septet::format::extension::Flags;
    const _: Flags = Flags::LEAVE_LOOP;
    const _: Flags = Flags::FIXED_PITCH;
    const _: Flags = Flags::OWN_VELOCITY;
    const _: Flags = Flags::OWN_WHEEL;
    const _: Flags = Flags::ONE_VOICE_PER_KEY;
    const _: Flags = Flags::RINGS_ON;
    const fn empty() -> Flags {
        Flags::empty()
    }
    const fn all() -> Flags {
        Flags::all()
    }
    const fn bits(this: &Flags) -> u8 {
        Flags::bits(this)
    }
    const fn from_bits(bits: u8) -> Option<Flags> {
        Flags::from_bits(bits)
    }
    const fn from_bits_truncate(bits: u8) -> Flags {
        Flags::from_bits_truncate(bits)
    }
    const fn from_bits_retain(bits: u8) -> Flags {
        Flags::from_bits_retain(bits)
    }
    fn from_name(name: &str) -> Option<Flags> {
        Flags::from_name(name)
    }
    const fn is_empty(this: &Flags) -> bool {
        Flags::is_empty(this)
    }
    const fn is_all(this: &Flags) -> bool {
        Flags::is_all(this)
    }
    const fn intersects(this: &Flags, other: Flags) -> bool {
        Flags::intersects(this, other)
    }
    const fn contains(this: &Flags, other: Flags) -> bool {
        Flags::contains(this, other)
    }
    fn insert(this: &mut Flags, other: Flags) {
        Flags::insert(this, other)
    }
    fn remove(this: &mut Flags, other: Flags) {
        Flags::remove(this, other)
    }
    fn toggle(this: &mut Flags, other: Flags) {
        Flags::toggle(this, other)
    }
    fn set(this: &mut Flags, other: Flags, value: bool) {
        Flags::set(this, other, value)
    }
    const fn intersection(this: Flags, other: Flags) -> Flags {
        Flags::intersection(this, other)
    }
    const fn union(this: Flags, other: Flags) -> Flags {
        Flags::union(this, other)
    }
    const fn difference(this: Flags, other: Flags) -> Flags {
        Flags::difference(this, other)
    }
    const fn symmetric_difference(this: Flags, other: Flags) -> Flags {
        Flags::symmetric_difference(this, other)
    }
    const fn complement(this: Flags) -> Flags {
        Flags::complement(this)
    }
    fn traits()
    where
        Flags: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + bytemuck::Pod
            + bytemuck::Zeroable
            + std::fmt::Binary
            + std::fmt::Octal
            + std::fmt::LowerHex
            + std::fmt::UpperHex
            + std::ops::BitOr
            + std::ops::BitOrAssign
            + std::ops::BitXor
            + std::ops::BitXorAssign
            + std::ops::BitAnd
            + std::ops::BitAndAssign
            + std::ops::Sub
            + std::ops::SubAssign
            + std::ops::Not
            + std::iter::Extend<Flags>
            + std::iter::FromIterator<Flags>
            + IntoIterator,
    {
    }
}

mod format_extension_shape {
    use septet::format::extension::Shape;
    fn fields(value: &Shape) {
        let Shape {
            flags,
            modulators,
            gain_curves,
            start_curves,
            exclusive_class,
            detune,
            reserved,
            envelope,
            pitch_table,
            curves,
        } = value;
        let _: &septet::format::extension::Flags = flags;
        let _: &u8 = modulators;
        let _: &u8 = gain_curves;
        let _: &u8 = start_curves;
        let _: &u8 = exclusive_class;
        let _: &u8 = detune;
        let _: &u16 = reserved;
        let _: &septet::format::extension::Stages = envelope;
        let _: &septet::format::extension::PitchTable = pitch_table;
        let _: &[u32; 6] = curves;
    }
    fn traits()
    where
        Shape: Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_stages {
    use septet::format::extension::Stages;
    fn fields(value: &Stages) {
        let Stages { offset, count, release } = value;
        let _: &u32 = offset;
        let _: &u16 = count;
        let _: &u16 = release;
    }
    fn traits()
    where
        Stages: Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_stage {
    use septet::format::extension::Stage;
    fn fields(value: &Stage) {
        let Stage { level, ticks, sustain, level_curves, time_curves, reserved } = value;
        let _: &i16 = level;
        let _: &u16 = ticks;
        let _: &u8 = sustain;
        let _: &u8 = level_curves;
        let _: &u8 = time_curves;
        let _: &u8 = reserved;
    }
    fn traits()
    where
        Stage: Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_pitch_table {
    use septet::format::extension::PitchTable;
    fn fields(value: &PitchTable) {
        let PitchTable { offset, speed, count, loop_count } = value;
        let _: &u32 = offset;
        let _: &u32 = speed;
        let _: &u16 = count;
        let _: &u16 = loop_count;
    }
    fn traits()
    where
        PitchTable:
            Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_modulator {
    use septet::format::extension::Modulator;
    fn fields(value: &Modulator) {
        let Modulator {
            target,
            contour,
            depth_curves,
            speed_curves,
            speed,
            offset,
            depth,
            reserved,
            envelope,
        } = value;
        let _: &u8 = target;
        let _: &u8 = contour;
        let _: &u8 = depth_curves;
        let _: &u8 = speed_curves;
        let _: &u16 = speed;
        let _: &i16 = offset;
        let _: &i16 = depth;
        let _: &u16 = reserved;
        let _: &septet::format::extension::Stages = envelope;
    }
    fn traits()
    where
        Modulator:
            Send + Sync + Clone + Copy + std::fmt::Debug + bytemuck::Pod + bytemuck::Zeroable,
    {
    }
}

mod format_extension_extension {
    use septet::format::extension::Extension;
    fn fields<'a>() -> fn(&'a [u8]) -> Extension<'a> {
        Extension
    }
    fn of<'a>(bank: septet::format::bank::Bank<'a>) -> Option<Extension<'a>> {
        Extension::<'a>::of(bank)
    }
    fn instrument<'a>(
        this: Extension<'a>,
        program: septet::Program,
    ) -> Option<(&'a septet::format::extension::Instrument, &'a [septet::format::extension::Zone])>
    {
        Extension::<'a>::instrument(this, program)
    }
    fn shape<'a>(
        this: Extension<'a>,
        offset: u32,
    ) -> Option<(&'a septet::format::extension::Shape, &'a [septet::format::extension::Modulator])>
    {
        Extension::<'a>::shape(this, offset)
    }
    fn stage<'a>(
        this: Extension<'a>,
        stages: &septet::format::extension::Stages,
        index: u8,
    ) -> Option<&'a septet::format::extension::Stage> {
        Extension::<'a>::stage(this, stages, index)
    }
    fn value<'a>(this: Extension<'a>, offset: u32, index: u32) -> Option<i16> {
        Extension::<'a>::value(this, offset, index)
    }
}

use septet::format::sequence as _;
use septet::format::sequence::op as _;
const _: u8 = septet::format::sequence::op::WAIT;
const _: u8 = septet::format::sequence::op::PROGRAM;
const _: u8 = septet::format::sequence::op::OPEN_TRACK;
const _: u8 = septet::format::sequence::op::JUMP;
const _: u8 = septet::format::sequence::op::CALL;
const _: u8 = septet::format::sequence::op::RANDOM;
const _: u8 = septet::format::sequence::op::VARIABLE;
const _: u8 = septet::format::sequence::op::IF;
const _: u8 = septet::format::sequence::op::SET_VAR;
const _: u8 = septet::format::sequence::op::ADD_VAR;
const _: u8 = septet::format::sequence::op::SUB_VAR;
const _: u8 = septet::format::sequence::op::MUL_VAR;
const _: u8 = septet::format::sequence::op::DIV_VAR;
const _: u8 = septet::format::sequence::op::SHIFT_VAR;
const _: u8 = septet::format::sequence::op::RAND_VAR;
const _: u8 = septet::format::sequence::op::CMP_EQ;
const _: u8 = septet::format::sequence::op::CMP_GE;
const _: u8 = septet::format::sequence::op::CMP_GT;
const _: u8 = septet::format::sequence::op::CMP_LE;
const _: u8 = septet::format::sequence::op::CMP_LT;
const _: u8 = septet::format::sequence::op::CMP_NE;
const _: u8 = septet::format::sequence::op::PAN;
const _: u8 = septet::format::sequence::op::VOLUME;
const _: u8 = septet::format::sequence::op::MAIN_VOLUME;
const _: u8 = septet::format::sequence::op::TRANSPOSE;
const _: u8 = septet::format::sequence::op::PITCH_BEND;
const _: u8 = septet::format::sequence::op::BEND_RANGE;
const _: u8 = septet::format::sequence::op::PRIORITY;
const _: u8 = septet::format::sequence::op::NOTE_WAIT;
const _: u8 = septet::format::sequence::op::TIE;
const _: u8 = septet::format::sequence::op::PORTA;
const _: u8 = septet::format::sequence::op::MOD_DEPTH;
const _: u8 = septet::format::sequence::op::MOD_SPEED;
const _: u8 = septet::format::sequence::op::MOD_TYPE;
const _: u8 = septet::format::sequence::op::MOD_RANGE;
const _: u8 = septet::format::sequence::op::PORTA_SWITCH;
const _: u8 = septet::format::sequence::op::PORTA_TIME;
const _: u8 = septet::format::sequence::op::ATTACK;
const _: u8 = septet::format::sequence::op::DECAY;
const _: u8 = septet::format::sequence::op::SUSTAIN;
const _: u8 = septet::format::sequence::op::RELEASE;
const _: u8 = septet::format::sequence::op::LOOP_START;
const _: u8 = septet::format::sequence::op::VOLUME2;
const _: u8 = septet::format::sequence::op::PRINT_VAR;
const _: u8 = septet::format::sequence::op::MUTE;
const _: u8 = septet::format::sequence::op::MOD_DELAY;
const _: u8 = septet::format::sequence::op::TEMPO;
const _: u8 = septet::format::sequence::op::SWEEP_PITCH;
const _: u8 = septet::format::sequence::op::LOOP_END;
const _: u8 = septet::format::sequence::op::RETURN;
const _: u8 = septet::format::sequence::op::ALLOC_TRACK;
const _: u8 = septet::format::sequence::op::FIN;
const _: usize = septet::format::sequence::TRACKS;
const _: usize = septet::format::sequence::LOCAL_VARIABLES;
const _: usize = septet::format::sequence::STACK_DEPTH;
const _: u8 = septet::format::sequence::FIRST_CUE;
const _: u32 = septet::format::sequence::UNUSED_ENTRY;
fn format_sequence_commands_offset(file: &[u8]) -> Option<u32> {
    septet::format::sequence::commands_offset(file)
}
mod format_sequence_archive_entry {
    use septet::format::sequence::ArchiveEntry;
    fn fields(value: &ArchiveEntry) {
        let ArchiveEntry { address, playback } = value;
        let _: &u32 = address;
        let _: &septet::format::archive::Playback = playback;
    }
    fn traits()
    where
        ArchiveEntry: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

fn format_sequence_entry_count(ssar: &[u8]) -> u32 {
    septet::format::sequence::entry_count(ssar)
}
fn format_sequence_entry(
    ssar: &[u8],
    index: u16,
) -> Option<septet::format::sequence::ArchiveEntry> {
    septet::format::sequence::entry(ssar, index)
}
use septet::format::stream as _;
mod format_stream_stream_header {
    use septet::format::stream::StreamHeader;
    fn fields(value: &StreamHeader) {
        let StreamHeader {
            coding,
            channels,
            rate_hz,
            loop_start,
            frames,
            data_offset,
            blocks,
            block_bytes,
            block_samples,
            last_block_bytes,
        } = value;
        let _: &septet::format::wave::Coding = coding;
        let _: &u8 = channels;
        let _: &u16 = rate_hz;
        let _: &Option<u32> = loop_start;
        let _: &u32 = frames;
        let _: &u32 = data_offset;
        let _: &u32 = blocks;
        let _: &u32 = block_bytes;
        let _: &u32 = block_samples;
        let _: &u32 = last_block_bytes;
    }
    const _: usize = StreamHeader::LEN;
    fn parse(bytes: &[u8]) -> Option<StreamHeader> {
        StreamHeader::parse(bytes)
    }
    fn block_offset(this: &StreamHeader, block: u32, channel: u8) -> Option<u32> {
        StreamHeader::block_offset(this, block, channel)
    }
    fn traits()
    where
        StreamHeader: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

use septet::format::wave as _;
mod format_wave_coding {
    use septet::format::wave::Coding;
    fn variants(value: &Coding) {
        match value {
            Coding::Pcm8 => {}
            Coding::Pcm16 => {}
            Coding::Adpcm => {}
        }
    }
    const fn from_code(code: u8) -> Option<Coding> {
        Coding::from_code(code)
    }
    const fn samples_per_word(this: Coding) -> u32 {
        Coding::samples_per_word(this)
    }
    const fn header_words(this: Coding) -> u32 {
        Coding::header_words(this)
    }
    fn traits()
    where
        Coding: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + std::hash::Hash,
    {
    }
}

mod format_wave_wave_header {
    use septet::format::wave::WaveHeader;
    fn fields(value: &WaveHeader) {
        let WaveHeader { coding, looped, rate_hz, period, lead_words, body_words } = value;
        let _: &u8 = coding;
        let _: &u8 = looped;
        let _: &u16 = rate_hz;
        let _: &u16 = period;
        let _: &u16 = lead_words;
        let _: &u32 = body_words;
    }
    const _: usize = WaveHeader::LEN;
    const _: u32 = WaveHeader::MIN_WORDS;
    const _: u32 = WaveHeader::MAX_BODY_WORDS;
    fn playable(record: &[u8]) -> Option<(&WaveHeader, septet::format::wave::Coding)> {
        WaveHeader::playable(record)
    }
    const fn words(this: &WaveHeader) -> u32 {
        WaveHeader::words(this)
    }
    const fn record_len(this: &WaveHeader) -> usize {
        WaveHeader::record_len(this)
    }
    fn traits()
    where
        WaveHeader: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + bytemuck::Pod
            + bytemuck::Zeroable,
    {
    }
}

fn format_wave_record_range(
    table: &[u8],
    archive_len: u32,
    index: u16,
) -> Option<std::ops::Range<u32>> {
    septet::format::wave::record_range(table, archive_len, index)
}
use septet::format::table as _;
const _: usize = septet::format::table::COUNT_OFFSET;
const _: usize = septet::format::table::ENTRIES_OFFSET;
fn format_table_count(file: &[u8]) -> Option<u32> {
    septet::format::table::count(file)
}
fn format_table_entry(file: &[u8], index: u16) -> Option<u32> {
    septet::format::table::entry(file, index)
}
const _: usize = septet::format::BODY_OFFSET;
fn format_declared_len(bytes: &[u8], magic: &[u8; 4]) -> Option<usize> {
    septet::format::declared_len(bytes, magic)
}
fn format_array_at<const N: usize>(bytes: &[u8], offset: usize) -> Option<&[u8; N]> {
    septet::format::array_at(bytes, offset)
}
fn format_u16_at(bytes: &[u8], offset: usize) -> Option<u16> {
    septet::format::u16_at(bytes, offset)
}
fn format_u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    septet::format::u32_at(bytes, offset)
}
fn format_record_at<T: bytemuck::Pod>(bytes: &[u8], offset: usize) -> Option<&T> {
    septet::format::record_at(bytes, offset)
}
fn format_records_at<T: bytemuck::Pod>(bytes: &[u8], offset: usize, count: u16) -> Option<&[T]> {
    septet::format::records_at(bytes, offset, count)
}
use septet::protocol as _;
use septet::protocol::state as _;
const _: u32 = septet::protocol::state::RUNNING;
const _: u32 = septet::protocol::state::SUSPENDED;
const _: u32 = septet::protocol::state::STOPPED;
const _: u32 = septet::protocol::state::BUSY;
const _: u32 = septet::protocol::state::INCOMPATIBLE;
mod protocol_command {
    use septet::protocol::Command;
    fn variants(value: &Command) {
        match value {
            Command::Bind { part, start, len } => {}
            Command::Open { handle } => {}
            Command::Mix { level, pan, pitch } => {}
            Command::Fade { volume, ticks, then_stop } => {}
            Command::Sequence { entry, channels, options } => {}
            Command::Note { program, strike } => {}
            Command::Wave { priority } => {}
            Command::OpenStream {} => {}
            Command::StartStream { route, period, position } => {}
            Command::Supply { written, end, loop_frames } => {}
            Command::Stop {} => {}
            Command::Release {} => {}
            Command::Pause { paused } => {}
            Command::Tempo { ratio } => {}
            Command::Seek { step } => {}
            Command::MuteTracks { tracks, muted } => {}
            Command::TrackVolume { tracks, volume } => {}
            Command::Variable { number, value } => {}
            Command::MasterVolume { volume } => {}
            Command::Reserve { channels } => {}
            Command::Reverb { depth } => {}
            Command::Forget { start, len } => {}
            Command::Meters { on } => {}
            Command::Suspend { suspended } => {}
            Command::Shutdown {} => {}
        }
    }
    fn encode(this: Command, slot: septet::engine::Slot) -> [u32; 4] {
        Command::encode(this, slot)
    }
    fn decode(value: [u32; 4]) -> Option<(septet::engine::Slot, Command)> {
        Command::decode(value)
    }
    fn traits()
    where
        Command: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

use septet::protocol::part as _;
const _: usize = septet::protocol::part::FIRST;
const _: usize = septet::protocol::part::SECOND;
const _: usize = septet::protocol::part::WAVES;
const _: usize = septet::protocol::part::COUNT;
const _: usize = septet::protocol::COMMANDS;
const _: usize = septet::protocol::EVENTS;
mod protocol_mailbox {
    use septet::protocol::Mailbox;
    fn fields(value: &Mailbox) {
        let Mailbox { requests, replies } = value;
        let _: &septet::protocol::Requests = requests;
        let _: &septet::protocol::Replies = replies;
    }
    fn carve(memory: &mut [u8]) -> Option<(&Mailbox, &mut [u8])> {
        Mailbox::carve(memory)
    }
    fn traits()
    where
        Mailbox: Send + septet::engine::Listener + bytemuck::Zeroable,
    {
    }
}

mod protocol_replies {
    use septet::protocol::Replies;
    fn fields(value: &Replies) {
        let Replies {
            state,
            version,
            commands_read,
            events_written,
            events_lost,
            tick,
            load,
            meters,
            sounds,
            positions,
            variables,
            streams,
            events,
        } = value;
        let _: &septet::protocol::Word = state;
        let _: &septet::protocol::Word = version;
        let _: &septet::protocol::Word = commands_read;
        let _: &septet::protocol::Word = events_written;
        let _: &septet::protocol::Word = events_lost;
        let _: &septet::protocol::Word = tick;
        let _: &septet::protocol::Word = load;
        let _: &[septet::protocol::Word; 16] = meters;
        let _: &[septet::protocol::Word; 32] = sounds;
        let _: &[septet::protocol::Word; 32] = positions;
        let _: &[[septet::protocol::Word; 16]; 17] = variables;
        let _: &[septet::protocol::StreamStatus; 4] = streams;
        let _: &[[septet::protocol::Word; 4]; 128] = events;
    }
    fn traits()
    where
        Replies: Send + bytemuck::Zeroable,
    {
    }
}

mod protocol_requests {
    use septet::protocol::Requests;
    fn fields(value: &Requests) {
        let Requests { magic, version, commands_written, events_read, commands } = value;
        let _: &septet::protocol::Word = magic;
        let _: &septet::protocol::Word = version;
        let _: &septet::protocol::Word = commands_written;
        let _: &septet::protocol::Word = events_read;
        let _: &[[septet::protocol::Word; 4]; 256] = commands;
    }
    fn traits()
    where
        Requests: Send + bytemuck::Zeroable,
    {
    }
}

mod protocol_stream_status {
    use septet::protocol::StreamStatus;
    fn fields(value: &StreamStatus) {
        let StreamStatus { played, still_from } = value;
        let _: &septet::protocol::Word = played;
        let _: &septet::protocol::Word = still_from;
    }
    fn traits()
    where
        StreamStatus: Send + bytemuck::Zeroable,
    {
    }
}

mod protocol_word {
    use septet::protocol::Word;
    fn get(this: &Word) -> u32 {
        Word::get(this)
    }
    fn set(this: &Word, value: u32) {
        Word::set(this, value)
    }
    fn traits()
    where
        Word: Send + bytemuck::Zeroable,
    {
    }
}

const _: u32 = septet::protocol::MAGIC;
const _: u32 = septet::protocol::VERSION;
const _: usize = septet::protocol::CACHE_LINE;
mod protocol_signal {
    use septet::protocol::Signal;
    fn variants(value: &Signal) {
        match value {
            Signal::Hello(_) => {}
            Signal::Nudge => {}
        }
    }
    const fn encode(this: Signal) -> u32 {
        Signal::encode(this)
    }
    const fn decode(word: u32) -> Option<Signal> {
        Signal::decode(word)
    }
    fn traits()
    where
        Signal: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

use septet::protocol::Handle as _;
const fn protocol_encode_event(kind: septet::EventKind) -> [u32; 2] {
    septet::protocol::encode_event(kind)
}
fn protocol_decode_event(value: [u32; 2]) -> Option<septet::EventKind> {
    septet::protocol::decode_event(value)
}
mod event_kind {
    use septet::EventKind;
    fn variants(value: &EventKind) {
        match value {
            EventKind::Finished => {}
            EventKind::Looped => {}
            EventKind::Beat(_) => {}
            EventKind::Cue(_) => {}
            EventKind::Error(_) => {}
        }
    }
    fn traits()
    where
        EventKind: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod fault {
    use septet::Fault;
    fn variants(value: &Fault) {
        match value {
            Fault::BadAddress => {}
            Fault::BadVariable => {}
            Fault::BadRest => {}
            Fault::EndlessLoop => {}
            Fault::OutOfTracks => {}
            Fault::MissingWave => {}
            Fault::Starved => {}
            _ => {}
        }
    }
    const _: [Fault; 7] = Fault::ALL;
    fn traits()
    where
        Fault: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::fmt::Display,
    {
    }
}

use septet::include_aligned as _;
use septet::include_archive as _;
mod handle {
    use septet::Handle;
    const _: Handle = Handle::NONE;
    const _: u32 = Handle::FINISHED;
    const _: u32 = Handle::LAST_GENERATION;
    const fn new(slot: septet::engine::Slot, generation: u32) -> Handle {
        Handle::new(slot, generation)
    }
    const fn from_bits(bits: u32) -> Handle {
        Handle::from_bits(bits)
    }
    const fn to_bits(this: Handle) -> u32 {
        Handle::to_bits(this)
    }
    const fn slot(this: Handle) -> septet::engine::Slot {
        Handle::slot(this)
    }
    const fn generation(this: Handle) -> u32 {
        Handle::generation(this)
    }
    fn traits()
    where
        Handle: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash,
    {
    }
}

mod error {
    use septet::Error;
    fn variants(value: &Error) {
        match value {
            Error::NotStarted => {}
            Error::AlreadyStarted => {}
            Error::NoAnswer => {}
            Error::VersionMismatch => {}
            Error::QueueFull => {}
            Error::NotInMainRam => {}
            Error::Misaligned => {}
            Error::BadData => {}
            Error::NoArchive => {}
            Error::NotFound => {}
            Error::NotLoaded => {}
            Error::OutOfMemory => {}
            Error::ReadFailed => {}
            Error::Outranked => {}
            Error::ChannelsBusy => {}
            Error::WrongKind => {}
            Error::OutOfRange => {}
            _ => {}
        }
    }
    const _: &[Error] = Error::ALL;
    const fn message(this: Error) -> &'static std::ffi::CStr {
        Error::message(this)
    }
    fn traits()
    where
        Error: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + std::fmt::Display
            + std::error::Error
            + From<septet::ReadError>,
    {
    }
}

mod read_error {
    use septet::ReadError;
    fn traits()
    where
        ReadError: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod reader {
    use septet::Reader;
    struct Own;
    impl Reader for Own {
        fn read(&mut self, _: u32, _: &mut [u8]) -> Result<(), septet::ReadError> {
            unimplemented!()
        }
    }
}

mod bus {
    use septet::Bus;
    fn variants(value: &Bus) {
        match value {
            Bus::Music => {}
            Bus::Effects => {}
            Bus::Player(_) => {}
        }
    }
    fn traits()
    where
        Bus: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod reverb {
    use septet::Reverb;
    fn fields(value: &Reverb) {
        let Reverb { depth, delay } = value;
        let _: &septet::Volume = depth;
        let _: &septet::Ticks = delay;
    }
    fn line_bytes(this: &Reverb) -> Option<u32> {
        Reverb::line_bytes(this)
    }
    fn traits()
    where
        Reverb: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod aligned {
    use septet::Aligned;
    fn fields<T>() -> fn(T) -> Aligned<T> {
        Aligned
    }
}

mod platform {
    use septet::Platform;
    struct Own;
    impl Platform for Own {
        fn address(&self, _: *const u8, _: usize) -> Option<u32> {
            unimplemented!()
        }
        fn clean(&self, _: *const u8, _: usize) {
            unimplemented!()
        }
        unsafe fn invalidate(&self, _: *const u8) {
            unimplemented!()
        }
        fn send(&self, _: u32) {
            unimplemented!()
        }
        fn pause(&self) {
            unimplemented!()
        }
    }
}

mod bank {
    use septet::Bank;
    fn traits()
    where
        Bank: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + From<septet::BankId>,
    {
    }
}

mod note {
    use septet::Note;
    fn fields(value: &Note) {
        let Note { bank, program, key, velocity } = value;
        let _: &septet::Bank = bank;
        let _: &septet::Program = program;
        let _: &septet::Key = key;
        let _: &septet::Velocity = velocity;
    }
    fn traits()
    where
        Note: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod options {
    use septet::Options;
    fn new() -> Options {
        Options::new()
    }
    const fn volume(this: Options, volume: septet::Volume) -> Options {
        Options::volume(this, volume)
    }
    const fn pan(this: Options, pan: septet::Pan) -> Options {
        Options::pan(this, pan)
    }
    const fn pitch(this: Options, pitch: septet::Pitch) -> Options {
        Options::pitch(this, pitch)
    }
    const fn fade_in(this: Options, fade_in: septet::Ticks) -> Options {
        Options::fade_in(this, fade_in)
    }
    const fn priority(this: Options, priority: septet::Priority) -> Options {
        Options::priority(this, priority)
    }
    const fn beats(this: Options, beats: bool) -> Options {
        Options::beats(this, beats)
    }
    const fn buffer(this: Options, buffer: septet::Frames) -> Options {
        Options::buffer(this, buffer)
    }
    fn traits()
    where
        Options: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq,
    {
    }
}

mod source {
    use septet::Source;
    fn variants(value: &Source) {
        match value {
            Source::Sequence(_) => {}
            Source::Effect(_) => {}
            Source::Stream(_) => {}
            Source::Feed(_) => {}
            Source::Wave(_) => {}
            Source::Note(_) => {}
            _ => {}
        }
    }
    fn traits()
    where
        Source: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + From<septet::SequenceId>
            + From<septet::EffectId>
            + From<septet::StreamId>
            + From<septet::Feed>
            + From<septet::Wave>
            + From<septet::Note>
            + From<septet::WaveId>,
    {
    }
}

mod wave {
    use septet::Wave;
    fn traits()
    where
        Wave: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

const _: usize = septet::MIN_MEMORY;
mod sound {
    use septet::Sound;
    fn stop<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::stop(this, sound)
    }
    fn stop_all<P: septet::Platform>(this: &mut Sound<'_, P>) -> Result<(), septet::Error> {
        Sound::<'_, P>::stop_all(this)
    }
    fn note_off<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::note_off(this, sound)
    }
    fn pause<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::pause(this, sound)
    }
    fn resume<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::resume(this, sound)
    }
    fn set_volume<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
        volume: septet::Volume,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_volume(this, sound, volume)
    }
    fn set_pan<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
        pan: septet::Pan,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_pan(this, sound, pan)
    }
    fn set_pitch<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
        pitch: septet::Pitch,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_pitch(this, sound, pitch)
    }
    fn fade_to<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
        volume: septet::Volume,
        time: septet::Ticks,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::fade_to(this, sound, volume, time)
    }
    fn fade_out<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sound: septet::Handle,
        time: septet::Ticks,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::fade_out(this, sound, time)
    }
    fn set_tempo<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sequence: septet::Handle,
        ratio: septet::TempoRatio,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_tempo(this, sequence, ratio)
    }
    fn seek<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sequence: septet::Handle,
        position: septet::Steps,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::seek(this, sequence, position)
    }
    fn mute_tracks<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sequence: septet::Handle,
        tracks: septet::Tracks,
        muted: bool,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::mute_tracks(this, sequence, tracks, muted)
    }
    fn set_track_volume<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sequence: septet::Handle,
        tracks: septet::Tracks,
        volume: septet::Volume,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_track_volume(this, sequence, tracks, volume)
    }
    fn set_variable<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        sequence: septet::Handle,
        variable: septet::Variable,
        value: i16,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_variable(this, sequence, variable, value)
    }
    fn mount<'a, P: septet::Platform>(
        this: &mut Sound<'a, P>,
        archive: &'static [u8],
    ) -> Result<(), septet::Error> {
        Sound::<'a, P>::mount(this, archive)
    }
    fn mount_reader<'a, P: septet::Platform>(
        this: &mut Sound<'a, P>,
        reader: &'a mut dyn septet::Reader,
    ) -> Result<(), septet::Error> {
        Sound::<'a, P>::mount_reader(this, reader)
    }
    fn unmount<'a, P: septet::Platform>(this: &mut Sound<'a, P>) -> Result<(), septet::Error> {
        Sound::<'a, P>::unmount(this)
    }
    fn load<'a, P: septet::Platform>(
        this: &mut Sound<'a, P>,
        item: impl Into<septet::Item>,
    ) -> Result<(), septet::Error> {
        Sound::<'a, P>::load(this, item)
    }
    fn unload<'a, P: septet::Platform>(this: &mut Sound<'a, P>, item: impl Into<septet::Item>) {
        Sound::<'a, P>::unload(this, item)
    }
    fn memory_used<'a, P: septet::Platform>(this: &Sound<'a, P>) -> usize {
        Sound::<'a, P>::memory_used(this)
    }
    fn set_master_volume<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        volume: septet::Volume,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_master_volume(this, volume)
    }
    fn set_bus_volume<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        bus: septet::Bus,
        volume: septet::Volume,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_bus_volume(this, bus, volume)
    }
    fn reserve_channels<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        channels: septet::Channels,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::reserve_channels(this, channels)
    }
    fn set_reverb<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        reverb: Option<septet::Reverb>,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_reverb(this, reverb)
    }
    fn embed_bank<P: septet::Platform>(
        this: &Sound<'_, P>,
        bank: &'static [u8],
        wave_archives: &[&'static [u8]],
    ) -> Result<septet::Bank, septet::Error> {
        Sound::<'_, P>::embed_bank(this, bank, wave_archives)
    }
    fn embed_wave<P: septet::Platform>(
        this: &Sound<'_, P>,
        wave: &'static [u8],
    ) -> Result<septet::Wave, septet::Error> {
        Sound::<'_, P>::embed_wave(this, wave)
    }
    fn play<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        source: impl Into<septet::Source>,
    ) -> Result<septet::Handle, septet::Error> {
        Sound::<'_, P>::play(this, source)
    }
    fn play_with<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        source: impl Into<septet::Source>,
        options: septet::Options,
    ) -> Result<septet::Handle, septet::Error> {
        Sound::<'_, P>::play_with(this, source, options)
    }
    fn note_on<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        bank: impl Into<septet::Bank>,
        program: septet::Program,
        key: septet::Key,
        velocity: septet::Velocity,
    ) -> Result<septet::Handle, septet::Error> {
        Sound::<'_, P>::note_on(this, bank, program, key, velocity)
    }
    fn crossfade<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        from: septet::Handle,
        to: impl Into<septet::Source>,
        time: septet::Ticks,
    ) -> Result<septet::Handle, septet::Error> {
        Sound::<'_, P>::crossfade(this, from, to, time)
    }
    fn new<P: septet::Platform>(
        platform: P,
        memory: &'static mut [u8],
    ) -> Result<Sound<'static, P>, septet::Error> {
        Sound::<'_, P>::new(platform, memory)
    }
    fn start<P: septet::Platform>(this: &mut Sound<'_, P>) -> Result<(), septet::Error> {
        Sound::<'_, P>::start(this)
    }
    fn shutdown<P: septet::Platform>(this: &mut Sound<'_, P>) -> Result<(), septet::Error> {
        Sound::<'_, P>::shutdown(this)
    }
    fn suspend<P: septet::Platform>(this: &mut Sound<'_, P>) -> Result<(), septet::Error> {
        Sound::<'_, P>::suspend(this)
    }
    fn wake<P: septet::Platform>(this: &mut Sound<'_, P>) -> Result<(), septet::Error> {
        Sound::<'_, P>::wake(this)
    }
    fn update<P: septet::Platform>(this: &mut Sound<'_, P>) -> Result<(), septet::Error> {
        Sound::<'_, P>::update(this)
    }
    fn update_with<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        feeder: &mut dyn FnMut(septet::Handle, &mut [i16]) -> septet::Fed,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::update_with(this, feeder)
    }
    fn now<P: septet::Platform>(this: &Sound<'_, P>) -> septet::Ticks {
        Sound::<'_, P>::now(this)
    }
    fn is_playing<P: septet::Platform>(this: &Sound<'_, P>, sound: septet::Handle) -> bool {
        Sound::<'_, P>::is_playing(this, sound)
    }
    fn position<P: septet::Platform>(
        this: &Sound<'_, P>,
        sound: septet::Handle,
    ) -> Option<septet::Position> {
        Sound::<'_, P>::position(this, sound)
    }
    fn variable<P: septet::Platform>(
        this: &Sound<'_, P>,
        sequence: septet::Handle,
        variable: septet::Variable,
    ) -> Option<i16> {
        Sound::<'_, P>::variable(this, sequence, variable)
    }
    fn next_event<P: septet::Platform>(this: &mut Sound<'_, P>) -> Option<septet::Event> {
        Sound::<'_, P>::next_event(this)
    }
    fn events_lost<P: septet::Platform>(this: &Sound<'_, P>) -> u32 {
        Sound::<'_, P>::events_lost(this)
    }
    fn set_meters<P: septet::Platform>(
        this: &mut Sound<'_, P>,
        on: bool,
    ) -> Result<(), septet::Error> {
        Sound::<'_, P>::set_meters(this, on)
    }
    fn meters<P: septet::Platform>(this: &Sound<'_, P>) -> septet::Meters {
        Sound::<'_, P>::meters(this)
    }
}

mod event {
    use septet::Event;
    fn fields(value: &Event) {
        let Event { sound, tick, kind } = value;
        let _: &septet::Handle = sound;
        let _: &septet::Ticks = tick;
        let _: &septet::EventKind = kind;
    }
    fn traits()
    where
        Event: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod meters {
    use septet::Meters;
    fn fields(value: &Meters) {
        let Meters { loudness, tick_cycles } = value;
        let _: &[Option<u16>; 16] = loudness;
        let _: &u32 = tick_cycles;
    }
    fn traits()
    where
        Meters: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod position {
    use septet::Position;
    fn variants(value: &Position) {
        match value {
            Position::Steps(_) => {}
            Position::Frames(_) => {}
            Position::Ticks(_) => {}
        }
    }
    fn traits()
    where
        Position: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod fed {
    use septet::Fed;
    fn variants(value: &Fed) {
        match value {
            Fed::Frames(_) => {}
            Fed::Last(_) => {}
        }
    }
    fn traits()
    where
        Fed: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod feed {
    use septet::Feed;
    fn fields(value: &Feed) {
        let Feed { rate, stereo } = value;
        let _: &septet::Hertz = rate;
        let _: &bool = stereo;
    }
    fn traits()
    where
        Feed: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod sequence_id {
    use septet::SequenceId;
    fn fields() -> fn(u16) -> SequenceId {
        SequenceId
    }
    fn traits()
    where
        SequenceId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod sequence_archive_id {
    use septet::SequenceArchiveId;
    fn fields() -> fn(u16) -> SequenceArchiveId {
        SequenceArchiveId
    }
    fn traits()
    where
        SequenceArchiveId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod bank_id {
    use septet::BankId;
    fn fields() -> fn(u16) -> BankId {
        BankId
    }
    fn traits()
    where
        BankId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod wave_archive_id {
    use septet::WaveArchiveId;
    fn fields() -> fn(u16) -> WaveArchiveId {
        WaveArchiveId
    }
    fn traits()
    where
        WaveArchiveId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod group_id {
    use septet::GroupId;
    fn fields() -> fn(u16) -> GroupId {
        GroupId
    }
    fn traits()
    where
        GroupId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod player_id {
    use septet::PlayerId;
    fn fields() -> fn(u16) -> PlayerId {
        PlayerId
    }
    fn traits()
    where
        PlayerId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod stream_player_id {
    use septet::StreamPlayerId;
    fn fields() -> fn(u16) -> StreamPlayerId {
        StreamPlayerId
    }
    fn traits()
    where
        StreamPlayerId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod stream_id {
    use septet::StreamId;
    fn fields() -> fn(u16) -> StreamId {
        StreamId
    }
    fn traits()
    where
        StreamId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod effect_id {
    use septet::EffectId;
    fn fields() -> fn(septet::SequenceArchiveId, u16) -> EffectId {
        EffectId
    }
    fn traits()
    where
        EffectId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod wave_id {
    use septet::WaveId;
    fn fields() -> fn(septet::WaveArchiveId, u16) -> WaveId {
        WaveId
    }
    fn traits()
    where
        WaveId: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod item {
    use septet::Item;
    fn traits()
    where
        Item: Send
            + Sync
            + From<septet::SequenceId>
            + From<septet::SequenceArchiveId>
            + From<septet::BankId>
            + From<septet::WaveArchiveId>
            + From<septet::GroupId>
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq,
    {
    }
}

mod variable {
    use septet::Variable;
    fn fields() -> fn(u8) -> Variable {
        Variable
    }
    fn traits()
    where
        Variable: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod tracks {
    use septet::Tracks;
    fn fields() -> fn(u16) -> Tracks {
        Tracks
    }
    const _: Tracks = Tracks::ALL;
    const fn only(number: u8) -> Tracks {
        Tracks::only(number)
    }
    fn traits()
    where
        Tracks: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

const _: u32 = septet::BUS_HZ;
const _: u32 = septet::CHANNEL_HZ;
const _: u32 = septet::TICK_CYCLES;
mod volume {
    use septet::Volume;
    const _: Volume = Volume::MIN;
    const _: Volume = Volume::MAX;
    const fn new(value: u8) -> Volume {
        Volume::new(value)
    }
    const fn get(this: Volume) -> u8 {
        Volume::get(this)
    }
    fn traits()
    where
        Volume: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + std::hash::Hash,
    {
    }
}

mod key {
    use septet::Key;
    const _: Key = Key::MIN;
    const _: Key = Key::MAX;
    const fn new(value: u8) -> Key {
        Key::new(value)
    }
    const fn get(this: Key) -> u8 {
        Key::get(this)
    }
    const _: Key = Key::MIDDLE_C;
    fn traits()
    where
        Key: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + std::hash::Hash,
    {
    }
}

mod velocity {
    use septet::Velocity;
    const _: Velocity = Velocity::MIN;
    const _: Velocity = Velocity::MAX;
    const fn new(value: u8) -> Velocity {
        Velocity::new(value)
    }
    const fn get(this: Velocity) -> u8 {
        Velocity::get(this)
    }
    fn traits()
    where
        Velocity: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + std::hash::Hash,
    {
    }
}

mod priority {
    use septet::Priority;
    const _: Priority = Priority::MIN;
    const _: Priority = Priority::MAX;
    const fn new(value: u8) -> Priority {
        Priority::new(value)
    }
    const fn get(this: Priority) -> u8 {
        Priority::get(this)
    }
    const _: Priority = Priority::NORMAL;
    fn traits()
    where
        Priority: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + std::hash::Hash,
    {
    }
}

mod program {
    use septet::Program;
    fn fields() -> fn(u16) -> Program {
        Program
    }
    fn traits()
    where
        Program: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + PartialEq
            + Eq
            + PartialOrd
            + Ord
            + std::hash::Hash,
    {
    }
}

mod pan {
    use septet::Pan;
    fn fields() -> fn(i8) -> Pan {
        Pan
    }
    const _: Pan = Pan::LEFT;
    const _: Pan = Pan::CENTRE;
    const _: Pan = Pan::RIGHT;
    fn traits()
    where
        Pan: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq,
    {
    }
}

mod pitch {
    use septet::Pitch;
    fn fields() -> fn(i16) -> Pitch {
        Pitch
    }
    const fn semitones(semitones: i8) -> Pitch {
        Pitch::semitones(semitones)
    }
    const fn cents(cents: i16) -> Pitch {
        Pitch::cents(cents)
    }
    fn traits()
    where
        Pitch: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq,
    {
    }
}

mod ticks {
    use septet::Ticks;
    fn fields() -> fn(u32) -> Ticks {
        Ticks
    }
    const fn from_millis(millis: u32) -> Ticks {
        Ticks::from_millis(millis)
    }
    fn traits()
    where
        Ticks: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + Default
            + PartialEq
            + Eq
            + PartialOrd
            + Ord,
    {
    }
}

mod steps {
    use septet::Steps;
    fn fields() -> fn(u32) -> Steps {
        Steps
    }
    const _: u32 = Steps::PER_BEAT;
    const fn beats(beats: u32) -> Steps {
        Steps::beats(beats)
    }
    fn traits()
    where
        Steps: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + Default
            + PartialEq
            + Eq
            + PartialOrd
            + Ord,
    {
    }
}

mod frames {
    use septet::Frames;
    fn fields() -> fn(u32) -> Frames {
        Frames
    }
    fn traits()
    where
        Frames: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + Default
            + PartialEq
            + Eq
            + PartialOrd
            + Ord,
    {
    }
}

mod hertz {
    use septet::Hertz;
    fn fields() -> fn(u32) -> Hertz {
        Hertz
    }
    fn traits()
    where
        Hertz: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord,
    {
    }
}

mod tempo_ratio {
    use septet::TempoRatio;
    const _: TempoRatio = TempoRatio::NORMAL;
    const fn from_256ths(ratio: u16) -> TempoRatio {
        TempoRatio::from_256ths(ratio)
    }
    const fn percent(percent: u16) -> TempoRatio {
        TempoRatio::percent(percent)
    }
    fn traits()
    where
        TempoRatio: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod channel {
    use septet::Channel;
    const fn new(number: usize) -> Channel {
        Channel::new(number)
    }
    const fn index(this: Channel) -> usize {
        Channel::index(this)
    }
    fn traits()
    where
        Channel: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord,
    {
    }
}

mod channels {
    use septet::Channels;
    fn fields() -> fn(u16) -> Channels {
        Channels
    }
    const _: Channels = Channels::NONE;
    const _: Channels = Channels::ALL;
    const _: Channels = Channels::SQUARE;
    const _: Channels = Channels::NOISE;
    const _: Channels = Channels::CAPTURE;
    fn traits()
    where
        Channels: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq,
    {
    }
}

mod region {
    use septet::Region;
    fn fields(value: &Region) {
        let Region { start, len } = value;
        let _: &u32 = start;
        let _: &u32 = len;
    }
    const _: Region = Region::EMPTY;
    const _: Region = Region::MAIN_RAM;
    const fn contains(this: Region, address: u32) -> bool {
        Region::contains(this, address)
    }
    const fn skip(this: Region, offset: u32) -> Option<Region> {
        Region::skip(this, offset)
    }
    const fn part(this: Region, offset: u32, len: u32) -> Option<Region> {
        Region::part(this, offset, len)
    }
    const fn is_in_main_ram(this: Region) -> bool {
        Region::is_in_main_ram(this)
    }
    const fn outside_dtcm(this: Region, dtcm: u32) -> Option<u32> {
        Region::outside_dtcm(this, dtcm)
    }
    fn traits()
    where
        Region: Send
            + Sync
            + Clone
            + Copy
            + std::fmt::Debug
            + Default
            + PartialEq
            + Eq
            + bytemuck::Pod
            + bytemuck::Zeroable,
    {
    }
}
