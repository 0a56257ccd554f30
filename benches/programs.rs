//! Times each program in `benches/programs/` as a whole process, start-up included.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};

fn run(program: &Path) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_suprema"));
    let outcome = command.arg(program).current_dir(program.parent().unwrap()).output().unwrap();
    assert!(outcome.status.success(), "{}", String::from_utf8_lossy(&outcome.stdout));
}

fn programs(criterion: &mut Criterion) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "mac")) {
        let name = path.file_stem().unwrap().to_string_lossy();
        criterion.bench_function(&name, |bencher| bencher.iter(|| run(path)));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500));
    targets = programs
}
criterion_main!(benches);
