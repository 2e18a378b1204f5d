"""A flag or default that changes what a program means is modelled, or gives no result."""
import unittest

from project import PRELUDE, ProjectTest, names_in, verdicts_in

TYPES = ("enum colour { RED };\nstruct pair { char c; int i; };\n"
         "struct more { struct pair; char d; };\n")
ENUM, CHAR_IS_SIGNED = "sizeof(enum colour)", "((char)-1 < 0)"


def defined(macro):
    return f"\n#ifdef {macro}\n1\n#else\n0\n#endif\n"


class Dialect(ProjectTest):
    def build(self, *files, status=None):
        """Each file is a command and a text."""
        for number, (_, text) in enumerate(files):
            self.write(f"f{number:02}.c", PRELUDE + text)
        self.write("compile_commands.json", [
            {"directory": ".", "file": f"f{number:02}.c", "command": f"{command} -c f{number:02}.c"}
            for number, (command, _) in enumerate(files)])
        return self.check(status=status)

    def expect_values(self, cases):
        report = self.build(*((command, f"{TYPES}void f{number}(void) {{ int v = {expression};"
                               f" assert(v == {value}); }}")
                              for number, (command, expression, value) in enumerate(cases)))
        self.assertEqual(list(zip(cases, verdicts_in(report))),
                         [(each, "proved") for each in cases])

    def test_defaults_of_compilers(self):
        self.expect_values([
            ("arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb", ENUM, 1),
            ("env A=1 ccache /opt/bin/arm-zephyr-eabi-gcc-12", ENUM, 1),
            ("arm-none-eabi-gcc -fno-short-enums", ENUM, 4),
            ("arm-none-eabi-gcc -mabi=aapcs-linux", ENUM, 4),
            ("arm-linux-gnueabi-gcc", ENUM, 4), ("arm-linux-gnueabi-gcc -mabi=aapcs", ENUM, 1),
            ("arm-none-eabi-clang", ENUM, 4), ("clang --target=arm-none-eabi", ENUM, 4),
            ("aarch64-none-elf-gcc", ENUM, 4), ("aarch64-linux-gnu-gcc", CHAR_IS_SIGNED, 0),
            ("msp430-elf-gcc", CHAR_IS_SIGNED, 0),
            ("msp430-elf-gcc -fsigned-char", CHAR_IS_SIGNED, 1),
            ("avr-gcc", CHAR_IS_SIGNED, 1), ("avr-gcc", "sizeof(int)", 2),
            ("mips-linux-gcc", "sizeof(long)", 4), ("emcc", "sizeof(long)", 4),
            ("x86_64-w64-mingw32-gcc", "sizeof(long)", 4),
            ("musl-gcc", "sizeof(long) == sizeof(void *)", 1)])

    def test_flags_that_are_modelled(self):
        self.write("tools/board.cfg", "-DA=1 -DB=1")
        self.expect_values([
            ("gcc -fshort-enums", ENUM, 1), ("gcc -funsigned-char", CHAR_IS_SIGNED, 0),
            ("gcc -fpack-struct", "sizeof(struct pair)", 5),
            ("gcc -fpack-struct=2", "sizeof(struct pair)", 6),
            ("gcc -fshort-wchar", "sizeof(L'a')", 2),
            ("gcc -fsingle-precision-constant", "sizeof(1.0)", 4), ("gcc", "sizeof(1.0)", 8),
            ("gcc -fms-extensions", "sizeof(struct more)", 12), ("gcc", "sizeof(struct more)", 1),
            ("avr-gcc -mdouble=64", "sizeof(double)", 8),
            ("powerpc64le-linux-gnu-gcc -mbig", defined("__BIG_ENDIAN__"), 1),
            ("x86_64-linux-gnu-gcc -mno-sse2", defined("__SSE2__"), 0),
            ("gcc -O2", defined("__OPTIMIZE__"), 1), ("gcc -O2 -O0", defined("__OPTIMIZE__"), 0),
            ("gcc -Os", defined("__OPTIMIZE_SIZE__"), 1), ("gcc -fopenmp", defined("_OPENMP"), 1),
            ("gcc -ffast-math", defined("__FAST_MATH__"), 1),
            ("gcc --define-macro=A=2 --define-macro B --undefine-macro=B", "A +" + defined("B"), 2),
            ("clang -DA=2 --config ./tools/board.cfg", "A + B", 3),
            ("gcc -fopenacc -fno-openacc -fexec-charset=UTF-8", "'a'", 97)])

    def test_flags_and_compilers_that_give_no_result(self):
        commands = ["avr-gcc -mint8", "gcc -fopenacc", "gcc -fsso-struct=big-endian",
                    "gcc -fexec-charset=IBM1047", "gcc -fexec-charset=UTF-16", "gcc -I-",
                    "msp430-elf-gcc -mlarge", "arm-none-eabi-gcc -mstructure-size-boundary=32",
                    "gcc -finstrument-functions", "clang -fwritable-strings", "cl.exe", "sdcc"]
        report = self.build(*((each, "void f(void) { assert(1); }") for each in commands), status=2)
        self.assertEqual((report["functions"], len(report["problems"])), ([], len(commands)))
        for command, problem in zip(commands, report["problems"]):
            self.assertIn(f"'{command.split()[-1]}'", problem["message"])

    def test_a_file_that_is_built_as_cplusplus_is_left_out(self):
        report = self.build(("g++", "void f(void) {}"), ("g++ -x c", "void g(void) {}"))
        self.assertEqual(names_in(report), ["g"])

    def test_unsigned_bit_fields_matter_only_where_one_is_signed(self):
        text = "void f(void) { struct { %s bit : 1; int : 2; } s = {1}; assert(s.bit %s 0); }"
        report = self.build(("gcc -funsigned-bitfields", text % ("int", "<")),
                            ("gcc -funsigned-bitfields", text % ("unsigned", ">")),
                            ("gcc -funsigned-bitfields -fsigned-bitfields", text % ("int", "<")),
                            status=2)

        self.assertEqual([(each["file"], each["verdict"]) for each in report["assertions"]],
                         [("f01.c", "proved"), ("f02.c", "proved")])
        self.assertIn("-funsigned-bitfields", report["problems"][0]["message"])

    def test_a_function_with_an_openmp_directive_has_no_result(self):
        text = ("void f(void) {\n  int x = 0;\n#pragma omp parallel firstprivate(x)\n  x = 1;\n"
                "  assert(x == 1);\n}\nvoid g(void) { assert(1); }")
        for flag in ("-fopenmp", "-fopenmp=libgomp"):
            report = self.build((f"gcc {flag}", text), status=2)
            self.assertEqual((names_in(report), verdicts_in(report)), (["g"], ["proved"]))
            self.assertIn("OpenMP", report["problems"][0]["message"])
        self.assertEqual(verdicts_in(self.build(("gcc", text), status=0)), ["proved"] * 2)

    def test_a_common_definition_yields_to_another(self):
        for command in ("gcc -fcommon", "gcc-9", "gcc"):
            report = self.build((command, "const int n; void f(void) { assert(n == 0); }"),
                                (command, "const int n = 1;"))
            self.assertEqual(verdicts_in(report), ["precondition"], command)

    def test_overflow_wraps_or_traps(self):
        text = "void f(int n) { int next = n + 1; assert(next > n); }"
        report = self.build(*((f"gcc {each}", text)
                              for each in ("", "-ftrapv", "-fwrapv", "-fno-strict-overflow")))
        self.assertEqual(verdicts_in(report), ["proved", "proved", "refuted", "refuted"])

    def test_a_pointer_that_was_read_through_may_be_null(self):
        text = ("void f(int *p) { int first = *p; assert(p != 0); }\n"
                "__attribute__((nonnull)) void g(int *p) { assert(p != 0); }")
        self.assertNotIn("proved", verdicts_in(
            self.build(("gcc -fno-delete-null-pointer-checks", text), status=0)))


if __name__ == "__main__":
    unittest.main()
