//! The `suprema` command.

/// The system's allocator grows a thread's heap a page at a time, which slows start-up.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    suprema::run_command_line()
}
