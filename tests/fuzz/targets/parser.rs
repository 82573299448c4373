#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rant_lsp_fuzz::parser(text));
