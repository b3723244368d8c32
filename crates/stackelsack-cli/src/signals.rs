//! Ctrl-C, and the signals by which Slurm, Docker and a closing terminal stop a job.

use std::ffi::c_int;
use std::sync::Once;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use signal_hook::consts;

#[cfg(unix)]
pub const STOPS: [c_int; 3] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP];
#[cfg(not(unix))]
pub const STOPS: [c_int; 2] = [consts::SIGINT, consts::SIGTERM];

static HAS_ARRIVED: AtomicBool = AtomicBool::new(false);
static ENDS_PROCESS: AtomicBool = AtomicBool::new(false);

/// From now on, a signal asks the work to stop instead of ending the process.
pub fn catch() {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        for signal in STOPS.into_iter().filter(|&signal| !is_ignored(signal)) {
            // Where a handler cannot be set, the signal ends the process as it always does.
            let _ = signal_hook::flag::register_conditional_default(signal, &ENDS_PROCESS);
            let _ = signal_hook::flag::register(signal, &HAS_ARRIVED);
        }
    });
    HAS_ARRIVED.store(false, Relaxed);
    ENDS_PROCESS.store(false, Relaxed);
}

pub fn has_arrived() -> bool {
    HAS_ARRIVED.load(Relaxed)
}

/// Lets a signal end the process again, unless one has come. The result must then get out, though `timeout`
/// and some shells send theirs twice.
pub fn release() {
    ENDS_PROCESS.store(!has_arrived(), Relaxed);
}

/// What the process has inherited as ignored stays so: SIGHUP under `nohup`, and SIGINT after a script's `&`.
#[cfg(unix)]
#[allow(unsafe_code, reason = "no safe function tells how a signal is handled")]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: All zeros are a valid `sigaction`. Without a new action, the call only fills in the present one.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}
