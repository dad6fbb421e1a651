//! `bindgen INPUT.wasm FOLDER [--keep-names]` does what `wasm-bindgen --target web` does.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, folder, flags @ ..] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bindgen INPUT.wasm FOLDER [--keep-names]".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen
        .input_path(input)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false);
    Ok(bindgen
        .remove_name_section(flags != ["--keep-names"])
        .remove_producers_section(true)
        .generate(folder)?)
}
