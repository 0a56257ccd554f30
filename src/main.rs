fn main() -> std::process::ExitCode {
    suprema::run_command_line()
}
