//! Follows the user's files through their rebuilds.
//!
//! It polls by path, which also works across renames, deleted folders and network drives.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use hyper::body::Bytes;

use super::project::{Inputs, Project};
use crate::terminal;

const LOOK_INTERVAL: Duration = Duration::from_millis(200);
/// A fault that lasts for fewer looks than this is taken for a build under way.
const PATIENCE_LOOKS: u32 = 8;

/// The last good project, and what is wrong with the files now.
pub struct Published {
    pub project: Bytes,
    /// Follows from the content, so that it holds over a restart of the server.
    revision: u64,
    problem: Option<String>,
}

impl Published {
    pub fn of(project: &Project) -> Published {
        let mut hasher = DefaultHasher::new();
        project.json.hash(&mut hasher);
        Published { project: project.json.clone().into(), revision: hasher.finish(), problem: None }
    }

    pub fn lock(shared: &Mutex<Published>) -> MutexGuard<'_, Published> {
        shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn status(&self) -> String {
        serde_json::json!({ "revision": self.revision.to_string(), "problem": self.problem })
            .to_string()
    }
}

type Stamps = Vec<Option<(u64, Option<SystemTime>)>>;

fn stamps(paths: &[PathBuf]) -> Stamps {
    let stamp = |path: &PathBuf| path.metadata().ok().map(|m| (m.len(), m.modified().ok()));
    paths.iter().map(stamp).collect()
}

pub fn forever(inputs: &Inputs, first: Project, shared: &Mutex<Published>) -> ! {
    let mut paths = first.paths;
    let (mut loaded, mut bad_looks) = (None, 0_u32);
    loop {
        let before = stamps(&paths);
        std::thread::sleep(LOOK_INTERVAL);
        // Half a raw binary is a valid image, so only files that stand still are taken.
        if loaded.as_ref() == Some(&before) || stamps(&paths) != before {
            continue;
        }
        let outcome = Project::read(inputs);
        if stamps(&paths) != before {
            continue;
        }
        let mut published = Published::lock(shared);
        let news = match outcome {
            Ok(project) => {
                let new = Published::of(&project);
                let is_news = new.revision != published.revision || published.problem.is_some();
                *published = new;
                paths = project.paths;
                loaded = Some(before);
                bad_looks = 0;
                is_news.then(|| "reloaded".to_owned())
            }
            Err(error) => {
                // Tried at every look, since the cure may be a file that is not yet known.
                loaded = None;
                bad_looks = bad_looks.saturating_add(1);
                let problem = (bad_looks >= PATIENCE_LOOKS).then(|| error.to_string());
                let is_news = problem != published.problem;
                published.problem = problem;
                is_news.then(|| format!("{error}; the last good build keeps running"))
            }
        };
        drop(published);
        if let Some(news) = news {
            // The page is served whether or not anybody reads this.
            let _ = writeln!(io::stderr(), "segscope: {}", terminal::printable(&news));
        }
    }
}
