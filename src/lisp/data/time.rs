//! Clocks. Internal times are in microseconds.

use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

use rustix::time::{ClockId, clock_gettime};

use super::family;
use super::numbers::approximate;
use crate::lisp::{Res, Value, apply, builtin, checkpoint, on_startup, type_error};

/// The seconds from the start of 1900 to the start of 1970.
const UNIX_EPOCH: i64 = 2_208_988_800;
/// How long `sleep` waits before it looks for an interrupt.
const NAP: Duration = Duration::from_millis(20);

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

on_startup!(start_clock);

fn start_clock() {
    LazyLock::force(&START);
}

family! { () -> i64;
    "The time since the process started." "GET-INTERNAL-REAL-TIME" real_time => START.elapsed().as_micros() as i64;
    "The processor time of this session." "GET-INTERNAL-RUN-TIME" run_time => {
        let time = clock_gettime(ClockId::ThreadCPUTime);
        time.tv_sec * 1_000_000 + time.tv_nsec / 1000
    };
    "The seconds since the start of 1900, in UTC." "GET-UNIVERSAL-TIME" universal_time =>
        UNIX_EPOCH + SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() as i64);
}

/// Waits for some seconds.
#[apply(builtin!)]
#[defun("SLEEP")]
fn sleep(seconds: &Value) -> Res<()> {
    let duration = approximate(seconds).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let duration = duration.ok_or_else(|| type_error("sleep", "a non-negative number of seconds", seconds))?;
    let start = Instant::now();
    while let Some(remaining) = duration.checked_sub(start.elapsed()) {
        checkpoint()?;
        std::thread::sleep(remaining.min(NAP));
    }
    Ok(())
}
