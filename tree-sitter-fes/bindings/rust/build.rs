fn main() {
    println!("cargo:rerun-if-changed=src");
    cc::Build::new()
        .std("c11")
        .include("src")
        .files(["src/parser.c", "src/scanner.c"])
        .flag_if_supported("-utf-8")
        .compile("tree-sitter-fes");
    println!("cargo:rerun-if-changed=hes/src");
    cc::Build::new().std("c11").include("hes/src").file("hes/src/parser.c").compile("tree-sitter-hes");
}
