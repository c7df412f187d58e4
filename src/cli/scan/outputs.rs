//! All that a scan writes: results, the report, and annotated and renamed copies.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{bail, ensure};
use guardbar_vision::Options;

use super::args::Args;
use crate::batch::{
    Annotated, CardPictures, Copies, Earlier, Inputs, Layout, Media, Progress, Record, Renamer, Report,
    Results,
};
use crate::cli::results;
use crate::output::{self, Format, Target};

pub struct Outputs {
    /// `None` in a dry run, which prints the planned names in their place.
    results: Option<Results>,
    results_on_terminal: bool,
    report: Option<Report>,
    annotated: Option<Copies>,
    renamed: Option<Renamer>,
}

/// Which pictures the outputs need of each file.
#[derive(Clone, Copy)]
pub struct Wants {
    report: bool,
    annotated: bool,
}

/// Those pictures, made on the thread that read the file.
#[derive(Default)]
pub struct Pictures {
    for_report: Option<CardPictures>,
    annotated: Option<Annotated>,
}

impl Wants {
    pub fn make(self, record: &Record, media: &Media, options: &Options) -> anyhow::Result<Pictures> {
        Ok(Pictures {
            for_report: self.report.then(|| CardPictures::new(record, media, options)).transpose()?,
            annotated: self.annotated.then(|| Annotated::new(record, media)).transpose()?,
        })
    }
}

impl Outputs {
    /// Opens every output before any file is read, so that a slip shows at once. It also gives the
    /// inputs, less the folders that receive copies, and the files that a resumed run has written already.
    pub fn open(args: &Args, paths: Vec<PathBuf>) -> anyhow::Result<(Self, Inputs, Earlier)> {
        let file = args.results_file();
        let format = results::format(args.format.or(args.raw.then_some(Format::Text)), file);
        ensure!(!args.resume || file.is_some(), "--resume goes on in a file; name one with --output");
        ensure!(!args.raw || format == Format::Text, "--raw prints plain text; leave out --format");
        if let (Some(report), Some(results)) = (&args.report, file) {
            ensure!(!output::is_same_file(report, results), "--report and --output need a file each");
        }
        let read: Vec<_> = paths.iter().chain(&args.files_from).map(PathBuf::as_path).collect();
        let report = args.report.as_deref().map(|path| Target::for_page(path, &read)).transpose()?;
        let results = file.map(|path| Target::for_text(path, &read)).transpose()?;
        // Rows that only say so are not worth the loss of earlier results.
        let is_missing = |path: &PathBuf| path.as_os_str() != "-" && !path.exists();
        if let Some(first) = paths.first().filter(|_| !args.dry_run && paths.iter().all(is_missing))
            && let Some(kept) = report.iter().chain(&results).find(|target| target.has_content())
        {
            let [first, kept] = [first, kept.path()].map(output::path_text);
            bail!("there is no file or folder {first}, so {kept} was left as it is; check the path");
        }
        let is_stream =
            |path: &PathBuf| path.as_os_str() == "-" || (path.exists() && !path.is_file() && !path.is_dir());
        ensure!(
            args.rename.is_none() || !paths.iter().any(is_stream),
            "--rename copies files; save the piped image first"
        );
        let region = args.decoding.region()?;

        let copies = |folder: &Option<PathBuf>| {
            folder.as_ref().map(|folder| Copies::new(folder, &paths, args.dry_run))
        };
        let (annotated, renamed) = (copies(&args.annotate).transpose()?, copies(&args.rename).transpose()?);
        let mut inputs = Inputs::new(paths, &args.include);
        let layout = Layout { format, raw: args.raw, region };
        annotated.iter().chain(&renamed).for_each(|copies| inputs.exclude(copies.real_folder()));

        let report = report.map(Report::new).transpose()?;
        let (results, earlier) = match &results {
            _ if args.dry_run => (None, Earlier::default()),
            Some(target) if args.resume => Results::resume(layout, target, inputs.clone())
                .map(|(results, earlier)| (Some(results), earlier))?,
            Some(target) => (Some(Results::stream(layout, target)?), Earlier::default()),
            None => (Some(Results::to_stdout(layout)?), Earlier::default()),
        };
        let results_on_terminal = file.is_none() && io::stdout().is_terminal();
        let renamed = renamed.map(|copies| Renamer { copies, template: args.template.clone() });
        Ok((Self { results, results_on_terminal, report, annotated, renamed }, inputs, earlier))
    }

    pub fn wants(&self) -> Wants {
        Wants { report: self.report.is_some(), annotated: self.annotated.is_some() }
    }

    pub fn add_to_report(&mut self, record: &Record, pictures: &Pictures) -> anyhow::Result<()> {
        self.report.as_mut().map_or(Ok(()), |report| report.add(record, pictures.for_report.as_ref()))
    }

    /// The copies come first, so that a file with a row needs nothing more when the run is resumed.
    pub fn write(&mut self, record: &Record, pictures: Pictures, progress: &Progress) -> anyhow::Result<()> {
        if let Some((annotated, copies)) = pictures.annotated.zip(self.annotated.as_mut()) {
            annotated.store(copies)?;
        }
        let renamed = self.renamed.as_mut().map_or(Ok(Vec::new()), |renamer| renamer.store(record))?;
        if let Some(error) = &record.error {
            progress.lifted(|| output::warn(format_args!("{}: {error}", record.file())));
        }
        let mut write = || match &mut self.results {
            Some(results) => results.write(record),
            None => Ok(renamed.iter().try_for_each(|copy| {
                let line = output::text_line(&[record.file().into(), output::path_text(&copy.path).into()]);
                output::print_line(line.trim_end_matches('\n'))
            })?),
        };
        if self.results_on_terminal { progress.lifted(write) } else { write() }
    }

    pub fn finish(self, complete: bool) -> anyhow::Result<()> {
        let results = self.results.map_or(Ok(()), |results| results.finish(complete));
        results.and(self.report.map_or(Ok(()), |report| report.finish(complete)))
    }
}
