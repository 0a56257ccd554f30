//! Embeds the bundled Lisp, with the index that lets each definition load at first use.

#[path = "src/lisp/bundle/index.rs"]
mod index;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lisp");
    let index = index::Index::of(Path::new("lisp"))?;
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("bundle.lisp"), index.text)?;
    fs::write(out.join("bundle.names"), index.names)?;
    fs::write(out.join("bundle.entries"), index.entries.as_flattened())
}
