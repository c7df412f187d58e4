//! All that a scan writes: results, the report, and annotated and renamed copies.

use std::collections::HashSet;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use guardbar_capture::files::ImageFile;

use super::Args;
use crate::batch::{
    self, AnnotatedPage, Copies, Earlier, Inputs, Layout, Progress, Record, Report, Results, Template,
};
use crate::output::{self, Format, Target};

pub struct Outputs {
    /// `None` in a dry run, which prints the planned names in their place.
    results: Option<Results>,
    results_on_terminal: bool,
    report: Option<Report>,
    annotated: Option<Copies>,
    renamed: Option<(Copies, Template)>,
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
    for_report: Option<Vec<u8>>,
    annotated: Vec<AnnotatedPage>,
}

impl Wants {
    pub fn make(self, record: &Record, file: &ImageFile) -> anyhow::Result<Pictures> {
        Ok(Pictures {
            for_report: self.report.then(|| Report::picture(record, file)).transpose()?,
            annotated: if self.annotated { batch::annotate(record, file)? } else { Vec::new() },
        })
    }
}

impl Outputs {
    /// Opens every output before any file is read, so that a slip shows at once. It also gives the
    /// inputs, less the folders that receive copies, and the files that a resumed run has written already.
    pub fn open(args: &Args, paths: Vec<PathBuf>) -> anyhow::Result<(Self, Inputs, Earlier)> {
        let format = Format::choose(args.format, args.output.as_deref().filter(|_| !args.raw));
        ensure!(!args.raw || format == Format::Text, "--raw prints plain text; leave out --format");
        if let (Some(report), Some(results)) = (&args.report, &args.output) {
            ensure!(!output::is_same_file(report, results), "--report and --output need a file each");
        }
        let read: Vec<_> = paths.iter().chain(&args.files_from).map(PathBuf::as_path).collect();
        let target =
            |path: &Option<PathBuf>| path.as_ref().map(|path| Target::for_text(path, &read)).transpose();
        let (report, results) = (target(&args.report)?, target(&args.output)?);
        let is_stream =
            |path: &PathBuf| path.as_os_str() == "-" || (path.exists() && !path.is_file() && !path.is_dir());
        ensure!(
            args.rename.is_none() || !paths.iter().any(is_stream),
            "--rename copies files; save the piped image first"
        );
        let layout = Layout { format, raw: args.raw, region: args.decoding.region()? };

        let copies = |folder: &Option<PathBuf>| {
            folder.as_ref().map(|folder| Copies::new(folder, &paths, args.dry_run))
        };
        let (annotated, renamed) = (copies(&args.annotate).transpose()?, copies(&args.rename).transpose()?);
        let mut inputs = Inputs::new(paths);
        annotated.iter().chain(&renamed).for_each(|copies| inputs.exclude(copies.real_folder()));

        let report = report.map(Report::new).transpose()?;
        let (results, earlier) = match &results {
            _ if args.dry_run => (None, Earlier::default()),
            Some(target) if args.resume => Results::resume(layout, target, inputs.clone())
                .map(|(results, earlier)| (Some(results), earlier))?,
            Some(target) => (Some(Results::stream(layout, target)?), Earlier::default()),
            None => (Some(Results::to_stdout(layout)?), Earlier::default()),
        };
        let results_on_terminal = args.output.is_none() && io::stdout().is_terminal();
        let renamed = renamed.map(|copies| (copies, args.template.clone()));
        Ok((Self { results, results_on_terminal, report, annotated, renamed }, inputs, earlier))
    }

    pub fn wants(&self) -> Wants {
        Wants { report: self.report.is_some(), annotated: self.annotated.is_some() }
    }

    pub fn add_to_report(&mut self, record: &Record, pictures: &Pictures) -> anyhow::Result<()> {
        self.report.as_mut().map_or(Ok(()), |report| report.add(record, pictures.for_report.as_deref()))
    }

    /// The copies come first, so that a file with a row needs nothing more when the run is resumed.
    pub fn write(&mut self, record: &Record, pictures: &Pictures, progress: &Progress) -> anyhow::Result<()> {
        self.store_annotated(record, &pictures.annotated)?;
        let new_names = self.store_renamed(record)?;
        if let Some(error) = &record.error {
            progress.lifted(|| output::warn(format_args!("{}: {error}", record.file())));
        }
        let mut write = || match &mut self.results {
            Some(results) => results.write(record),
            None => Ok(new_names.iter().try_for_each(|name| {
                let line = output::text_line(&[record.file().into(), output::path_text(name).into()]);
                output::print_line(line.trim_end_matches('\n'))
            })?),
        };
        if self.results_on_terminal { progress.lifted(write) } else { write() }
    }

    pub fn finish(self, complete: bool) -> anyhow::Result<()> {
        let results = self.results.map_or(Ok(()), |results| results.finish(complete));
        results.and(self.report.map_or(Ok(()), |report| report.finish(complete)))
    }

    fn store_annotated(&mut self, record: &Record, pages: &[AnnotatedPage]) -> anyhow::Result<()> {
        let Some(copies) = &mut self.annotated else { return Ok(()) };
        for page in pages {
            let mut name = record.input.relative().with_extension("").into_os_string();
            name.push(&page.ending);
            copies.store(name.as_ref(), &page.bytes, None)?;
        }
        Ok(())
    }

    /// Stores a copy for each different name that the photo's codes give, and returns their paths.
    fn store_renamed(&mut self, record: &Record) -> anyhow::Result<Vec<PathBuf>> {
        let Some((copies, template)) = self.renamed.as_mut().filter(|_| !record.codes.is_empty()) else {
            return Ok(Vec::new());
        };
        let original =
            fs::read(&record.input.path).with_context(|| format!("cannot copy {}", record.file()))?;
        let modified = fs::metadata(&record.input.path).and_then(|metadata| metadata.modified()).ok();
        let names = record.codes.iter().map(|code| template.fill(&record.input.relative(), &code.detection));
        let mut seen = HashSet::new();
        names
            .filter(|name| seen.insert(name.clone()))
            .map(|name| copies.store(&name, &original, modified))
            .collect()
    }
}
