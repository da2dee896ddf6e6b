//! The commands that gather or spread many files: `import`, `rom` and `new`.

use crate::arguments::{Import, New, Rom};
use crate::{has_extension, misuse, save};
use septet_tools::rom::{self, Program};
use septet_tools::{Failed, Files, Job, Problem, new_game};
use std::collections::BTreeMap;
use std::path::Path;

fn within(folder: &Path, files: Files) -> Files {
    files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)).collect()
}

pub fn import(job: &Job, arguments: &Import) -> Result<(), Failed> {
    let files = within(
        &arguments.output,
        septet_tools::import(job, &arguments.input, arguments.bank.as_deref())?,
    );
    let mut refused = false;
    for (path, bytes) in &files {
        let link =
            path.ancestors().take_while(|it| *it != arguments.output).find(|it| it.is_symlink());
        let problem = if let Some(link) = link {
            Problem::new("is a link, which could lead outside the folder")
                .in_file(link)
                .help("remove it, or import elsewhere")
        } else if !arguments.force && std::fs::read(path).is_ok_and(|old| old != *bytes) {
            Problem::new("differs from what the import would write")
                .in_file(path)
                .help("import elsewhere, or replace it with --force")
        } else {
            continue;
        };
        job.report(problem);
        refused = true;
    }
    if refused { Err(Failed) } else { save(job, &files) }
}

/// `OUT.h` and `OUT.rs` are names that a game's own sources could well have.
pub fn spare_foreign_sources(job: &Job, files: &Files) -> Result<(), Failed> {
    let first_line =
        |bytes: &[u8]| bytes.split(|byte| b"\r\n".contains(byte)).next().map(<[u8]>::to_vec);
    let mut sources =
        files.iter().filter(|(path, _)| has_extension(path, "h") || has_extension(path, "rs"));
    match sources.find(|(path, bytes)| {
        std::fs::read(path)
            .is_ok_and(|old| !old.is_empty() && first_line(&old) != first_line(bytes))
    }) {
        Some((path, _)) => job.attempt(Err(Problem::new(
            "was not written by septet, and the ids would replace it",
        )
        .in_file(path)
        .help("move it, or choose another name with -o"))),
        None => Ok(()),
    }
}

pub fn rom(job: &Job, arguments: &Rom) -> Result<(), Failed> {
    let program = |path: &Path| {
        job.attempt(
            job.read(path)
                .and_then(|elf| Program::from_elf(&elf))
                .map_err(|problem| problem.in_file(path)),
        )
    };
    let (arm9, arm7) = (program(&arguments.arm9), program(&arguments.arm7));
    let mut rom = rom::Rom::new(arm9?, arm7?);
    rom.title = arguments.title.clone().unwrap_or_else(|| {
        arguments.output.file_stem().unwrap_or_default().to_string_lossy().into()
    });
    rom.icon = job.attempt(arguments.icon.as_ref().map(|path| job.read(path)).transpose())?;
    for file in &arguments.files {
        let (name, path) = file
            .split_once('=')
            .filter(|_| !Path::new(file).exists())
            .map_or((None, &file[..]), |(name, path)| (Some(name), path));
        let path = Path::new(path);
        let own_name = if path.is_dir() { String::new() } else { crate::listen::title(path) };
        job.attempt(gather(job, name.unwrap_or(&own_name), path, &mut rom.files))?;
    }
    save(job, &[(arguments.output.clone(), job.attempt(rom.pack())?)])
}

fn gather(
    job: &Job,
    name: &str,
    path: &Path,
    files: &mut BTreeMap<String, Vec<u8>>,
) -> Result<(), Problem> {
    if !path.is_dir() {
        let repeat =
            || Problem::new(format!("would be a second `{name}` in the ROM")).in_file(path);
        return files
            .insert(name.trim_start_matches('/').into(), job.read(path)?)
            .map_or(Ok(()), |_| Err(repeat()));
    }
    let unreadable = |error| Problem::new(format!("cannot be read: {error}")).in_file(path);
    std::fs::read_dir(path).map_err(unreadable)?.try_for_each(|entry| {
        let entry = entry.map_err(unreadable)?;
        gather(job, &format!("{name}/{}", entry.file_name().display()), &entry.path(), files)
    })
}

pub fn new(job: &Job, New { folder, git }: &New) -> Result<(), Failed> {
    let Some(url) = git.as_deref().or(option_env!("SEPTET_ORIGIN")) else {
        misuse(
            "this septet does not know where it came from: give the repository's address with --git",
        );
    };
    if std::fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return job
            .attempt(Err(Problem::new("is not empty").in_file(folder).help("name a new folder")));
    }
    let name =
        std::path::absolute(folder).map(|folder| crate::listen::title(&folder)).unwrap_or_default();
    save(job, &within(folder, new_game(&name, url)))?;
    eprintln!("Wrote {}. Run `sh build.sh` there to make the ROM.", folder.display());
    Ok(())
}
