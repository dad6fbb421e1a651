//! Lists the files of `src/shelf`, so that a new method is one new file.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src/shelf");
    let mut ids = Vec::new();
    for entry in fs::read_dir("src/shelf")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        ids.extend(name.strip_suffix(".txt").map(String::from));
    }
    ids.sort();
    let entry = |id: &String| {
        format!(
            r#"({id:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/shelf/{id}.txt"))),"#
        )
    };
    let files: String = ids.iter().map(entry).collect();
    let union: String = ids.iter().map(|id| format!(" | {id:?}")).collect();
    let folder = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&folder).join("shelf.rs"), format!("&[{files}]"))?;
    fs::write(
        Path::new(&folder).join("shelf.d.ts"),
        format!("export type ShelfId ={union};"),
    )
}
