fn java() -> Language {
    let body = "try { <body> }";
    let catch = "catch (Exception e<n>) { System.out.println(e<n>.getMessage()); <catch> }";
    let call = "((java.util.function.IntSupplier) () -> { <body> return 0; }).getAsInt()";
    Language::new()
        .with(Main, "public class Main { public static void main(String[] args) { <body> } }")
        .with(Print, "System.out.println(<n>);")
        .with(Throw, "if (true) throw new RuntimeException(\"<n>\");")
        .with(TryCatch, &format!("{body} {catch}"))
        .with(TryFinally, &format!("{body} finally {{ <finally> }}"))
        .with(TryCatchFinally, &format!("{body} {catch} finally {{ <finally> }}"))
        .with(Loop, "for (int i<n> = 0; i<n> < 2; i<n>++) { <body> }")
        .with(Break, "if (true) break;")
        .with(Continue, "if (true) continue;")
        .with(Call, &format!("System.out.println({call});"))
        .with(Return, "if (true) return <n>;")
}

#[test]
#[ignore = "needs a JDK"]
fn javac_conforms() -> std::io::Result<()> {
    let runner = Runner::new().batch(200).file_name("Main.java").time_limit(Duration::from_secs(60));
    let report = runner.run_command(java().cases(2).unwrap(), |path| {
        let mut command = Command::new("java");
        command.arg(path);
        command
    })?;
    assert!(report.passed(), "{report}");
    Ok(())
}
