//! Work on other threads, while the caller waits without the GIL and stays open to Ctrl-C.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use dmap::dynamics::Cluster;
use dmap_commands::{Context, Failure, Outcome, Stage, Wants};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::wording::exception;

/// How often signals and progress are looked at.
pub const POLL: Duration = Duration::from_millis(50);
/// The work may recurse as deeply as on a main thread.
const STACK: usize = 16 << 20;
const MOST_IDLE_POOLS: usize = 4;

/// Python's side of a piece of work. Its functions are called on the caller's thread.
#[derive(Default)]
pub struct Supervisor<'py> {
    /// One for each core if absent.
    pub threads: Option<usize>,
    /// Takes the work done, the total and their unit. If it raises, the work stops.
    pub watch: Option<Bound<'py, PyAny>>,
    /// Takes the number of orbits, and gives the bytes of their outcomes.
    pub gather: Option<Bound<'py, PyAny>>,
}

enum Message<T> {
    Gather(usize, Sender<Vec<f64>>),
    Ended(std::thread::Result<Outcome<T>>),
}

/// The work done, the total and their unit.
type Count = (usize, usize, &'static str);

#[derive(Default)]
struct Shared {
    is_abandoned: AtomicBool,
    count: Mutex<Count>,
}

impl Supervisor<'_> {
    /// Raises as soon as a signal's handler does. The `job` then ends at its next report of progress.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(Context) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let pool = Pool::take(self.threads.unwrap_or(0)).map_err(exception)?;
        let (shared, (sender, mut messages)) = (Arc::<Shared>::default(), mpsc::channel());
        let context = Context {
            wants: Wants { data: true, picture: true, formulas: true },
            cluster: self.gather.is_some().then(|| cluster(sender.clone())),
            ..watched(shared.clone())
        };
        pool.threads.spawn(move || {
            drop(sender.send(Message::Ended(catch_unwind(AssertUnwindSafe(|| job(context))))));
        });
        let mut wait = || loop {
            let messages = &mut messages;
            match py.detach(move || messages.recv_timeout(POLL)) {
                Ok(Message::Ended(ended)) => return PyResult::Ok(ended),
                Ok(Message::Gather(count, reply)) => drop(reply.send(self.gathered(count)?)),
                Err(RecvTimeoutError::Disconnected) => return Ok(Err(Box::new("it vanished"))),
                Err(RecvTimeoutError::Timeout) => {
                    py.check_signals()?;
                    let count = *lock(&shared.count);
                    self.watch.as_ref().map(|watch| watch.call1(count)).transpose()?;
                }
            }
        };
        let ended = wait().inspect_err(|_| shared.is_abandoned.store(true, Ordering::Relaxed))?;
        pool.give_back();
        ended.unwrap_or_else(|panic| Err(defect(&*panic))).map_err(exception)
    }

    fn gathered(&self, count: usize) -> PyResult<Vec<f64>> {
        let Some(gather) = &self.gather else { return Ok(Vec::new()) };
        let bytes = gather.call1((count,))?;
        let (numbers, _) = bytes.extract::<&[u8]>()?.as_chunks();
        Ok(numbers.iter().copied().map(f64::from_le_bytes).collect())
    }
}

/// Unlike a panic, this prints nothing.
fn abandon() -> ! {
    resume_unwind(Box::new(()))
}

fn cluster<T: Send + 'static>(caller: Sender<Message<T>>) -> Cluster {
    Cluster::new(move |count, _| {
        let (reply, numbers) = mpsc::channel();
        drop(caller.send(Message::Gather(count, reply)));
        Ok(numbers.recv().unwrap_or_else(|_| abandon()))
    })
}

fn watched(shared: Arc<Shared>) -> Context {
    let callback = move |stage| -> Box<dyn Fn(usize, usize) + Send + Sync> {
        let unit = match stage {
            Stage::Counted(unit) => unit,
            Stage::Bounded => "of the work allowed",
        };
        let shared = shared.clone();
        Box::new(move |done, total| {
            if shared.is_abandoned.load(Ordering::Relaxed) {
                abandon();
            }
            *lock(&shared.count) = (done, total, unit);
        })
    };
    Context { progress: Some(Arc::new(callback)), ..Context::default() }
}

fn defect(panic: &(dyn Any + Send)) -> Failure {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason is known");
    Failure::unfinished(format!("the work ended on a defect in dmap: {text}"))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each call has a pool to itself. On a shared one, a call that waits for a thread executor could
/// hold the thread that its own shares need, and abandoned work would delay the next call.
struct Pool {
    process: u32,
    size: usize,
    threads: ThreadPool,
}

/// Locked only with the GIL held, and so never at the moment of a fork.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

impl Pool {
    fn take(size: usize) -> Outcome<Self> {
        let (mut idle, process) = (lock(&IDLE), std::process::id());
        // The threads of a parent's pool do not exist here, and may have left its locks held.
        idle.extract_if(.., |pool| pool.process != process).for_each(std::mem::forget);
        if let Some(at) = idle.iter().position(|pool| pool.size == size) {
            return Ok(idle.remove(at));
        }
        let builder = ThreadPoolBuilder::new().num_threads(size).stack_size(STACK);
        match builder.thread_name(|index| format!("dmap-{index}")).build() {
            Ok(threads) => Ok(Self { process, size, threads }),
            Err(cause) => Err(Failure::unfinished(format!("cannot start threads: {cause}"))),
        }
    }

    fn give_back(self) {
        let mut idle = lock(&IDLE);
        idle.insert(0, self);
        idle.truncate(MOST_IDLE_POOLS);
    }
}
