//! A sign of life for long runs, on a terminal only: a bar while the library counts its work, and
//! otherwise the time taken. A thread draws it, so it moves however seldom the library reports.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use dmap_commands::{Context, Stage, Wants};
use indicatif::{ProgressBar, ProgressStyle};

/// A run shorter than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);

const COUNTED: &str = "{wide_bar} {human_pos}/{human_len} {msg}, {eta} left";
/// For work whose total is only a limit, and so foretells no time.
const BOUNDED: &str = "{wide_bar} {percent}% of the {msg}, {elapsed}";
const UNCOUNTED: &str = "{spinner} {msg}, {elapsed}";

/// There is one standard error, and so one line.
static LINE: Mutex<Line> = Mutex::new(Line { running: false, count: None, shown: None });

struct Line {
    running: bool,
    count: Option<Count>,
    /// The bar on the screen, and its template.
    shown: Option<(ProgressBar, &'static str)>,
}

#[derive(Clone, Copy)]
struct Count {
    template: &'static str,
    unit: &'static str,
    done: usize,
    total: usize,
}

/// Call this once the input is read, which may be from the same terminal.
pub fn begin() {
    if !std::io::stderr().is_terminal() {
        return;
    }
    line().running = true;
    // Without the thread the run is only silent.
    let _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(PATIENCE);
        while redraw() {
            std::thread::sleep(REDRAW);
        }
    });
}

/// Wipes the line for good.
pub fn end() {
    line().running = false;
    aside(|| ());
}

/// Wipes the line while `print` writes to the terminal.
pub fn aside(print: impl FnOnce()) {
    let mut line = line();
    if let Some((bar, _)) = line.shown.take() {
        bar.finish_and_clear();
    }
    print();
}

/// The context of a command, whose stages are shown if there is a terminal.
pub fn context(wants: Wants) -> Context {
    let callback = |stage| -> Box<dyn Fn(usize, usize) + Send + Sync> {
        let counting = match stage {
            Stage::Counted(unit) => Counting { template: COUNTED, unit },
            Stage::Bounded => Counting { template: BOUNDED, unit: "work allowed" },
        };
        Box::new(move |done, total| counting.report(done, total))
    };
    let progress = std::io::stderr().is_terminal().then(|| Arc::new(callback) as _);
    Context { wants, progress, cluster: None }
}

/// A stage of the work. Its bar goes when the library drops the callback, finished or not.
struct Counting {
    template: &'static str,
    unit: &'static str,
}

impl Counting {
    fn report(&self, done: usize, total: usize) {
        let Self { template, unit } = *self;
        line().count = (done < total).then_some(Count { template, unit, done, total });
    }
}

impl Drop for Counting {
    fn drop(&mut self) {
        line().count = None;
    }
}

/// Returns whether the run goes on.
fn redraw() -> bool {
    let mut line = line();
    if !line.running {
        return false;
    }
    let waiting = Count { template: UNCOUNTED, unit: "working", done: 0, total: 0 };
    let Count { template, unit, done, total } = line.count.unwrap_or(waiting);
    let (bar, drawn) = line.shown.get_or_insert_with(|| {
        let bar = ProgressBar::no_length().with_style(style(template)).with_message(unit);
        (bar.with_elapsed(PATIENCE), template)
    });
    if *drawn != template {
        *drawn = template;
        bar.set_style(style(template));
        bar.reset_eta();
    }
    bar.update(|state| {
        state.set_len(total as u64);
        state.set_pos(done as u64);
    });
    bar.set_message(unit);
    true
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}

fn line() -> MutexGuard<'static, Line> {
    LINE.lock().unwrap_or_else(PoisonError::into_inner)
}
