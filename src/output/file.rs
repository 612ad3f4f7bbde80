//! Output files that appear whole or not at all.

use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A file that takes the place of its target when it is committed, and else leaves no trace.
#[derive(Debug)]
pub struct OutputFile {
    target: PathBuf,
    file: File,
    draft: Draft,
    syncs: bool,
}

#[derive(Debug)]
enum Draft {
    /// A device or a pipe, which is written in place.
    None,
    /// A file with no name, which even a kill cannot leave behind.
    #[cfg(target_os = "linux")]
    Unnamed,
    Named(tempfile::TempPath),
}

impl OutputFile {
    /// Starts the file. A path that cannot be written fails here, before any work is done for it.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::try_create(path).map_err(|error| Error::from(error).at(format!("cannot write {}", path.display())))
    }

    fn try_create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file())
            || path.starts_with("/dev/stdout")
            || path.starts_with("/dev/fd")
        {
            return Ok(Self {
                target: path.to_owned(),
                file: File::options().append(true).open(path)?,
                draft: Draft::None,
                syncs: false,
            });
        }
        if existing.is_some() {
            // A rename would replace even a file that may not be written.
            File::options().append(true).open(path)?;
        }
        let target = follow_links(path);
        let (file, draft) = match unnamed(folder(&target)) {
            Some(unnamed) => unnamed,
            None => {
                let (file, path) = draft_beside(&target, |path| File::create_new(path))?.into_parts();
                (file, Draft::Named(path))
            }
        };
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { target, file, draft, syncs: false })
    }

    /// Makes [`commit`](Self::commit) wait until the file would survive a power cut, like `--sync`.
    #[must_use]
    pub fn with_sync(self, syncs: bool) -> Self {
        Self { syncs, ..self }
    }

    /// Puts all that was written in the place of the target.
    pub fn commit(self) -> Result<(), Error> {
        let place = format!("cannot write {}", self.target.display());
        self.try_commit().map_err(|error| Error::from(error).at(place))
    }

    fn try_commit(self) -> io::Result<()> {
        let draft = match self.draft {
            Draft::None => return Ok(()),
            Draft::Named(path) => path,
            #[cfg(target_os = "linux")]
            Draft::Unnamed => {
                use rustix::fs::{AtFlags, CWD, linkat};
                let source = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&self.file));
                draft_beside(&self.target, |path| Ok(linkat(CWD, &source, CWD, path, AtFlags::SYMLINK_FOLLOW)?))?
                    .into_temp_path()
            }
        };
        if self.syncs {
            self.file.sync_all()?;
        }
        drop(self.file);
        draft.persist(&self.target)?;
        if self.syncs { sync_folder(folder(&self.target)) } else { Ok(()) }
    }
}

/// A file's name is safe only when its folder is. Windows cannot be asked for that.
pub fn sync_folder(path: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(path)?.sync_all() } else { Ok(()) }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => io::Error::other(Error::from(error).at(format!("cannot write {}", self.target.display()))),
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The file that a symbolic link names is replaced, and the link is kept.
fn follow_links(path: &Path) -> PathBuf {
    let links = std::iter::successors(Some(path.to_owned()), |path| Some(folder(path).join(fs::read_link(path).ok()?)));
    links.take(40).last().unwrap_or_default()
}

pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn draft_beside<F>(target: &Path, make: impl FnMut(&Path) -> io::Result<F>) -> io::Result<tempfile::NamedTempFile<F>> {
    tempfile::Builder::new().prefix(".typica-").suffix(".part").make_in(folder(target), make)
}

#[cfg(target_os = "linux")]
fn unnamed(folder: &Path) -> Option<(File, Draft)> {
    use rustix::fs::{Mode, OFlags, open};
    let descriptor =
        open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, Mode::from_raw_mode(0o666)).ok()?;
    Path::new("/proc/self/fd").exists().then(|| (descriptor.into(), Draft::Unnamed))
}

#[cfg(not(target_os = "linux"))]
fn unnamed(_: &Path) -> Option<(File, Draft)> {
    None
}
