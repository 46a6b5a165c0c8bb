fn main() {
    println!("cargo:rerun-if-changed=src");
    cc::Build::new()
        .std("c11")
        .include("src")
        .files(["src/parser.c", "src/scanner.c"])
        .flag_if_supported("-utf-8")
        .compile("tree-sitter-fes");
    for name in ["cadp", "hes"] {
        println!("cargo:rerun-if-changed={name}/src");
        cc::Build::new().std("c11").file(format!("{name}/src/parser.c")).compile(&format!("tree-sitter-{name}"));
    }
}
