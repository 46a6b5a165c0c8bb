//! One running Z3. It never blocks its owner, and does not outlive it.

use super::locate::Z3;
use crate::failure::{Failure, Outcome};
use fes_meter::Meter;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(2);
const LONGEST_REPLY: usize = 16 << 20;
/// Z3 needs some memory before it does anything.
const LEAST_MEGABYTES: usize = 128;
/// A search has one process throughout, and another for a question on Horn clauses. They share the memory.
const MOST_PROCESSES: usize = 2;
/// Z3 counts its time in 32 bits of milliseconds.
const MOST_SECONDS: u64 = 1 << 21;

pub(super) struct Process {
    child: Child,
    input: Sender<String>,
    output: Receiver<Vec<u8>>,
    questions: usize,
}

impl Process {
    /// On Linux the process is killed when the calling thread ends.
    pub fn start(z3: &Z3, meter: &Meter) -> Outcome<Process> {
        let program = z3.locate()?;
        let broken = |error: std::io::Error| Failure::Broken(format!("could not be started: {error}"));
        let mut command = Command::new(&program);
        // After this time Z3 ends by itself, whatever has become of its parent.
        command.args(["-in", "-smt2", &format!("-T:{}", meter.limits.time_left().as_secs().min(MOST_SECONDS) + 2)]);
        let megabytes = (meter.limits.memory >> 20) / MOST_PROCESSES;
        command.arg(format!("-memory:{}", megabytes.clamp(LEAST_MEGABYTES, 1 << 20)));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        // Some systems look for libraries in the current folder.
        command.current_dir(program.parent().unwrap_or(&program));
        tie_to_parent(&mut command);
        let mut child = command.spawn().map_err(broken)?;
        let (mut stdin, mut stdout) =
            (child.stdin.take().expect("it is piped"), child.stdout.take().expect("so is it"));
        let ((input, texts), (chunks, output)) = (channel::<String>(), sync_channel(16));
        let process = Process { child, input, output, questions: 0 };
        let write = move || texts.iter().try_for_each(|text| stdin.write_all(text.as_bytes()));
        let read = move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(length @ 1..) = stdout.read(&mut buffer)
                && chunks.send(buffer[..length].to_vec()).is_ok()
            {}
        };
        std::thread::Builder::new().spawn(write).map_err(broken)?;
        std::thread::Builder::new().spawn(read).map_err(broken)?;
        Ok(process)
    }

    /// All that Z3 prints for these commands. After a failure the process is of no more use.
    pub fn ask(&mut self, mut commands: String, meter: &Meter, patience: Duration) -> Outcome<String> {
        // The numbered end shows that the reply is to this question.
        self.questions += 1;
        let end = format!("end-{}", self.questions);
        commands.push_str(&format!("\n(echo \"{end}\")\n"));
        let ended = || Failure::Broken("ended without an answer".to_owned());
        self.input.send(commands).map_err(|_| ended())?;
        let (started, mut reply) = (Instant::now(), Vec::new());
        loop {
            match self.output.recv_timeout(POLL) {
                Ok(chunk) => reply.extend(chunk),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(meter.poll().map_or_else(Failure::Stopped, |()| ended()));
                }
            }
            meter.poll()?;
            if let Some(answer) =
                reply.strip_suffix(b"\n").and_then(|text| text.trim_ascii_end().strip_suffix(end.as_bytes()))
            {
                return Ok(String::from_utf8_lossy(answer.trim_ascii()).into_owned());
            }
            if reply.len() > LONGEST_REPLY {
                return Err(nonsense());
            }
            if started.elapsed() > patience {
                return Err(Failure::GaveUp);
            }
        }
    }
}

pub(super) fn nonsense() -> Failure {
    Failure::Broken("gave an answer that makes no sense".to_owned())
}

impl Drop for Process {
    fn drop(&mut self) {
        kill_group(&self.child);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn tie_to_parent(command: &mut Command) {
    use std::os::unix::process::CommandExt;
    // The program may be a script that starts the real one, so it gets a group, which is killed as a whole.
    command.process_group(0);
    #[cfg(target_os = "linux")]
    {
        let parent = std::process::id();
        let tie = move || {
            // SAFETY: both are plain system calls without pointers.
            let is_tied = unsafe {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) == 0
                    && libc::getppid() as u32 == parent
            };
            if is_tied { Ok(()) } else { Err(std::io::ErrorKind::Other.into()) }
        };
        // SAFETY: the closure neither allocates nor locks, so it may run between fork and exec.
        unsafe { command.pre_exec(tie) };
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn kill_group(child: &Child) {
    // SAFETY: a plain system call. The child has not been waited for, so the number is still that of its group.
    unsafe { libc::killpg(child.id() as libc::pid_t, libc::SIGKILL) };
}

#[cfg(not(unix))]
fn tie_to_parent(_: &mut Command) {}

#[cfg(not(unix))]
fn kill_group(_: &Child) {}
