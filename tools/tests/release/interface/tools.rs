//! Everything that `septet_tools` made public at 03dcc31, with its types. It only has to compile.

use septet_tools::info as _;
fn info_describe(
    job: &septet_tools::Job,
    path: &std::path::Path,
) -> Result<serde_json::Value, septet_tools::Failed> {
    septet_tools::info::describe(job, path)
}
fn info_describe_song(
    job: &septet_tools::Job,
    song: &std::path::Path,
    bank: &std::path::Path,
) -> Result<serde_json::Value, septet_tools::Failed> {
    septet_tools::info::describe_song(job, song, bank)
}
fn info_to_text(description: &serde_json::Value) -> String {
    septet_tools::info::to_text(description)
}
use septet_tools::limits as _;
const _: u64 = septet_tools::limits::FILE_BYTES;
const _: usize = septet_tools::limits::UNPACKED_BYTES;
const _: u64 = septet_tools::limits::TEXT_BYTES;
const _: u64 = septet_tools::limits::MIDI_BYTES;
const _: usize = septet_tools::limits::TOKENS;
const _: usize = septet_tools::limits::NESTING;
const _: usize = septet_tools::limits::INCLUDE_DEPTH;
const _: usize = septet_tools::limits::WAVE_SAMPLES;
const _: usize = septet_tools::limits::STREAM_SAMPLES;
const _: u32 = septet_tools::limits::RENDER_SECONDS;
const _: u64 = septet_tools::limits::MIDI_BEATS;
const _: usize = septet_tools::limits::MESSAGES;
use septet_tools::plot as _;
fn plot_channels(rendering: &septet_tools::preview::Rendering, title: &str) -> String {
    septet_tools::plot::channels(rendering, title)
}
fn plot_program(
    archive: &[u8],
    bank: &str,
    program: septet::Program,
    key: Option<septet::Key>,
    title: &str,
) -> Result<String, septet_tools::Problem> {
    septet_tools::plot::program(archive, bank, program, key, title)
}
use septet_tools::preview as _;
mod preview_mixer {
    use septet_tools::preview::Mixer;
    fn new(memory: &[u8]) -> Mixer {
        Mixer::new(memory)
    }
    fn memory_mut<'this>(this: &'this mut Mixer) -> &'this mut [u8] {
        Mixer::memory_mut(this)
    }
    fn mix<'this>(this: &'this mut Mixer, frames: usize) -> &'this [[i32; 2]] {
        Mixer::mix(this, frames)
    }
    fn traits()
    where
        Mixer: Send + septet::engine::Hardware + septet::arm7::CaptureUnits,
    {
    }
}

mod preview_ending {
    use septet_tools::preview::Ending;
    fn variants(value: &Ending) {
        match value {
            Ending::Natural => {}
            Ending::Stolen => {}
            Ending::Dropped => {}
        }
    }
    fn traits()
    where
        Ending: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod preview_note_span {
    use septet_tools::preview::NoteSpan;
    fn fields(value: &NoteSpan) {
        let NoteSpan { origin, channel, start, end, ending } = value;
        let _: &septet::engine::NoteOrigin = origin;
        let _: &Option<septet::Channel> = channel;
        let _: &septet::Ticks = start;
        let _: &septet::Ticks = end;
        let _: &septet_tools::preview::Ending = ending;
    }
    fn traits()
    where
        NoteSpan: Send + Sync + Clone + Copy + std::fmt::Debug,
    {
    }
}

mod preview_rendering {
    use septet_tools::preview::Rendering;
    fn fields(value: &Rendering) {
        let Rendering { frames, peak, notes, faults, gave_up, .. } = value;
        let _: &Vec<[i16; 2]> = frames;
        let _: &f64 = peak;
        let _: &Vec<septet_tools::preview::NoteSpan> = notes;
        let _: &Vec<(septet::Ticks, septet::Fault)> = faults;
        let _: &bool = gave_up;
    }
    fn seconds(this: &Rendering) -> f64 {
        Rendering::seconds(this)
    }
    fn to_wav(this: &Rendering) -> Vec<u8> {
        Rendering::to_wav(this)
    }
    fn traits()
    where
        Rendering: Send + Sync + Clone + std::fmt::Debug + Default,
    {
    }
}

const _: f64 = septet_tools::preview::SAMPLE_RATE;
mod preview_settings {
    use septet_tools::preview::Settings;
    fn fields(value: &Settings) {
        let Settings { seconds, reverb } = value;
        let _: &Option<f64> = seconds;
        let _: &Option<septet::Reverb> = reverb;
    }
    fn check(this: &Settings) -> Result<(), septet_tools::Problem> {
        Settings::check(this)
    }
    fn traits()
    where
        Settings: Send + Sync + Clone + Copy + std::fmt::Debug + Default,
    {
    }
}

fn preview_render(
    archive: &[u8],
    subject: &septet_tools::preview::Subject,
    settings: &septet_tools::preview::Settings,
) -> Result<septet_tools::preview::Rendering, septet_tools::Problem> {
    septet_tools::preview::render(archive, subject, settings)
}
fn preview_trace(
    archive: &[u8],
    subject: &septet_tools::preview::Subject,
    ticks: septet::Ticks,
) -> Result<String, septet_tools::Problem> {
    septet_tools::preview::trace(archive, subject, ticks)
}
mod preview_subject {
    use septet_tools::preview::Subject;
    fn variants(value: &Subject) {
        match value {
            Subject::Named(_) => {}
            Subject::Note { bank, program, key } => {}
        }
    }
    fn traits()
    where
        Subject: Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + From<&'static str>,
    {
    }
}

use septet_tools::rom as _;
mod rom_program {
    use septet_tools::rom::Program;
    fn fields(value: &Program) {
        let Program { address, entry, image } = value;
        let _: &u32 = address;
        let _: &u32 = entry;
        let _: &Vec<u8> = image;
    }
    fn from_elf(bytes: &[u8]) -> Result<Program, septet_tools::Problem> {
        Program::from_elf(bytes)
    }
    fn traits()
    where
        Program: Send + Sync + Clone + std::fmt::Debug,
    {
    }
}

mod rom_rom {
    use septet_tools::rom::Rom;
    fn fields(value: &Rom) {
        let Rom { arm9, arm7, title, icon, files } = value;
        let _: &septet_tools::rom::Program = arm9;
        let _: &septet_tools::rom::Program = arm7;
        let _: &String = title;
        let _: &Option<Vec<u8>> = icon;
        let _: &std::collections::BTreeMap<String, Vec<u8>> = files;
    }
    fn new(arm9: septet_tools::rom::Program, arm7: septet_tools::rom::Program) -> Rom {
        Rom::new(arm9, arm7)
    }
    fn pack(this: &Rom) -> Result<Vec<u8>, septet_tools::Problem> {
        Rom::pack(this)
    }
    fn traits()
    where
        Rom: Send + Sync + Clone + std::fmt::Debug,
    {
    }
}

mod archive {
    use septet_tools::Archive;
    fn fields(value: &Archive) {
        let Archive { sdat, .. } = value;
        let _: &Vec<u8> = sdat;
    }
    fn files(this: &Archive, path: &std::path::Path) -> septet_tools::Files {
        Archive::files(this, path)
    }
    fn rust_ids(this: &Archive) -> String {
        Archive::rust_ids(this)
    }
    fn traits()
    where
        Archive: Send + Sync,
    {
    }
}

mod budget {
    use septet_tools::Budget;
    fn fields() -> fn(usize) -> Budget {
        Budget
    }
    fn traits()
    where
        Budget: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::str::FromStr,
    {
    }
}

fn build_archive(
    job: &septet_tools::Job,
    path: &std::path::Path,
    budget: Option<septet_tools::Budget>,
) -> Result<septet_tools::Archive, septet_tools::Failed> {
    septet_tools::build_archive(job, path, budget)
}
fn build_program(
    job: &septet_tools::Job,
    bank: &std::path::Path,
    program: &str,
    key: Option<septet::Key>,
    budget: Option<septet_tools::Budget>,
) -> Result<(septet_tools::Archive, septet::Program), septet_tools::Failed> {
    septet_tools::build_program(job, bank, program, key, budget)
}
fn build_song(
    job: &septet_tools::Job,
    song: &std::path::Path,
    bank: Option<&std::path::Path>,
    budget: Option<septet_tools::Budget>,
) -> Result<septet_tools::Archive, septet_tools::Failed> {
    septet_tools::build_song(job, song, bank, budget)
}
fn build_bank(
    job: &septet_tools::Job,
    path: &std::path::Path,
) -> Result<septet_tools::Files, septet_tools::Failed> {
    septet_tools::build_bank(job, path)
}
fn embed(definition: impl AsRef<std::path::Path>) {
    septet_tools::embed(definition)
}
fn import(
    job: &septet_tools::Job,
    path: &std::path::Path,
    bank: Option<&std::path::Path>,
) -> Result<septet_tools::Files, septet_tools::Failed> {
    septet_tools::import(job, path, bank)
}
mod failed {
    use septet_tools::Failed;
    fn traits()
    where
        Failed: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

mod job {
    use septet_tools::Job;
    fn new() -> Job {
        Job::new()
    }
    fn with_progress(progress: impl Fn(usize, usize) + Send + Sync + 'static) -> Job {
        Job::with_progress(progress)
    }
    fn provide(this: &Job, path: impl AsRef<std::path::Path>, bytes: impl Into<Vec<u8>>) {
        Job::provide(this, path, bytes)
    }
    fn problems(this: &Job) -> Vec<septet_tools::Problem> {
        Job::problems(this)
    }
    fn messages(this: &Job) -> String {
        Job::messages(this)
    }
    fn inputs(this: &Job) -> Vec<std::path::PathBuf> {
        Job::inputs(this)
    }
    fn report(this: &Job, problem: septet_tools::Problem) {
        Job::report(this, problem)
    }
    fn attempt<T>(
        this: &Job,
        result: Result<T, septet_tools::Problem>,
    ) -> Result<T, septet_tools::Failed> {
        Job::attempt(this, result)
    }
    fn read(this: &Job, path: &std::path::Path) -> Result<Vec<u8>, septet_tools::Problem> {
        Job::read(this, path)
    }
    fn traits()
    where
        Job: Send + Sync + Default,
    {
    }
}

use septet_tools::Files as _;
fn write_files(files: &[(std::path::PathBuf, Vec<u8>)]) -> Result<(), septet_tools::Problem> {
    septet_tools::write_files(files)
}
mod problem {
    use septet_tools::Problem;
    fn new(message: impl Into<String>) -> Problem {
        Problem::new(message)
    }
    fn in_file(this: Problem, path: &std::path::Path) -> Problem {
        Problem::in_file(this, path)
    }
    fn help(this: Problem, help: impl Into<String>) -> Problem {
        Problem::help(this, help)
    }
    fn with_severity(this: Problem, severity: septet_tools::Severity) -> Problem {
        Problem::with_severity(this, severity)
    }
    fn severity(this: &Problem) -> septet_tools::Severity {
        Problem::severity(this)
    }
    fn message<'this>(this: &'this Problem) -> &'this str {
        Problem::message(this)
    }
    fn render(this: &Problem, colour: bool) -> String {
        Problem::render(this, colour)
    }
    fn traits()
    where
        Problem: Send
            + Sync
            + Clone
            + std::fmt::Debug
            + std::fmt::Display
            + std::error::Error
            + From<String>
            + From<&'static str>,
    {
    }
}

mod severity {
    use septet_tools::Severity;
    fn variants(value: &Severity) {
        match value {
            Severity::Error => {}
            Severity::Warning => {}
            Severity::Note => {}
        }
    }
    fn traits()
    where
        Severity: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq,
    {
    }
}

fn new_game(name: &str, url: &str) -> septet_tools::Files {
    septet_tools::new_game(name, url)
}
fn parse_key(name: &str) -> Option<u8> {
    septet_tools::parse_key(name)
}
mod audio {
    use septet_tools::Audio;
    fn fields(value: &Audio) {
        let Audio { channels, rate, looped, .. } = value;
        let _: &Vec<Vec<f32>> = channels;
        let _: &f64 = rate;
        let _: &Option<std::ops::Range<usize>> = looped;
    }
    fn new(channels: Vec<Vec<f32>>, rate: f64, looped: Option<std::ops::Range<usize>>) -> Audio {
        Audio::new(channels, rate, looped)
    }
    fn read(bytes: &[u8]) -> Result<(Audio, Vec<septet_tools::Problem>), septet_tools::Problem> {
        Audio::read(bytes)
    }
    fn frames(this: &Audio) -> usize {
        Audio::frames(this)
    }
    fn to_wav(this: &Audio) -> Vec<u8> {
        Audio::to_wav(this)
    }
    fn traits()
    where
        Audio: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq,
    {
    }
}
