# SPDX-License-Identifier: LGPL-3.0-or-later
"""`respline kernel`, as a user runs it."""

import json
import os
import shlex
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from harness import SOURCE, assert_near, main, printed, respline
from PIL import Image
from tap import Skip

EMITTED = ["bspline0", "keys", "omoms2", "omoms7", "moms:3:-1/4", "moms:4:-0.2,0.05",
           "design:3,4,0,1:band=0.7", "pieces:-1:9:-1"]

# Prints the kernel at eighths, and then an impulse's coefficients, made as the comment says.
DRIVER = """
#include <complex.h>
#include <stdio.h>
int main(void)
{
    double complex c[201] = { [100] = NAME_gain };
    for (int i = -40; i <= 40; i++)
        printf("%.17g ", NAME(i / 8.0));
    printf("\\n");
#if POLES
    for (int i = 0; i < NAME_pole_count; i++) {
        double complex p = NAME_poles[i][0] + I * NAME_poles[i][1];
        for (int k = 1; k <= 200; k++)
            c[k] += p * c[k - 1];
        for (int k = 199; k >= 0; k--)
            c[k] += p * c[k + 1];
    }
#endif
    for (int k = 0; k <= 200; k++)
        printf("%.17g ", creal(c[k]));
}
"""


def report(*arguments):
    return json.loads(printed("kernel", *arguments, "--json"))


def value(pieces, x):
    """From the exact pieces; at a jump, the mean of the two sides."""
    def from_right(x):
        piece, t = divmod(x + Fraction(len(pieces), 2), 1)
        terms = pieces[piece] if 0 <= piece < len(pieces) else []
        return sum(Fraction(c) * t**power for power, c in enumerate(terms))
    return float(from_right(x) + from_right(-x)) / 2


def test_table_ranks_each_cost():
    groups = [[line.split() for line in group.splitlines()]
              for group in printed("kernel").split("\n", 1)[1].split("\n\n")[:-1]]
    for group in groups:
        assert len({row[1] for row in group}) == 1
        errors = [float(row[-1].replace("∞", "inf")) for row in group]
        assert errors == sorted(errors)
    names = [row[0] for row in groups[3]]
    assert names[:3] == ["tmoms3", "omoms3", "bspline3"] and "keys" in names


def test_report_shows_fractions():
    text = printed("kernel", "keys", "lanczos3", "moms:4:-0.2,0.05")
    assert "1 - 5/2 t^2 + 3/2 t^3" in text and "3 β3(x) - β2(x) - β2(x - 1)" in text
    assert "no polynomial" in text and "+0.149368256047i" in text


def test_json_of_one_kernel():
    got = report("omoms3")
    assert [got[key] for key in ("degree", "support", "regularity", "order")] == [3, 4, 0, 4]
    assert got["interpolating"] is False and got["pieces"][0] == ["0", "1/42", "0", "1/6"]
    assert_near(got["poles"], [(105**0.5 - 13) / 8], 1e-15)
    assert_near(got["constant"], 1 / 5040, 1e-18)
    assert [term["weight"] for term in got["basis"]] == ["1", "0", "1/42"]
    for row in got["methods"]["interpolate"]["error_kernel"]:
        assert_near(row["total"], row["minimum"] + row["residual"], 1e-15)


def test_json_of_several_is_a_list_with_nulls():
    lanczos, spiral = report("lanczos3", "moms:4:-0.2,0.05")
    assert lanczos["degree"] is None and lanczos["pieces"] is None
    assert lanczos["methods"]["interpolate"]["general_bound"] is None
    (real, imaginary), conjugate = spiral["poles"]
    assert conjugate == [real, -imaginary] and imaginary


def test_class_lists_its_terms():
    got = report("--class", "4,6,1,5")
    assert got["degrees_of_freedom"] == 5 and len(got["basis"]) == 6
    assert len(got["free_symmetric"]) == 2 and got["free_interpolating"] == []
    assert report("--class", "3,4,2,4")["free_interpolating"] is None
    assert "a(0,1)  (β0 * γ1,2)(x)" in printed("kernel", "--class", "3,3,1,1")


def compile_c(source, *options):
    Path("emitted.c").write_text(source)
    subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-std=c99", "-pedantic", "-Wall",
                    "-Wextra", "-Werror", "emitted.c", *options], check=True)


def test_emitted_c_evaluates_and_interpolates():
    for spec, exact in zip(EMITTED, report(*EMITTED)):
        source = printed("kernel", spec, "--emit", "c")
        name = source.split("\ndouble ")[1].split("(")[0]
        poles = f"-DPOLES={len(exact['poles'])}"
        compile_c(source + DRIVER.replace("NAME", name), poles, "-o", "a")
        values, coefficients = (np.array(line.split(), float)
                                for line in subprocess.check_output("./a", text=True).splitlines())
        assert_near(values, [value(exact["pieces"], Fraction(i, 8)) for i in range(-40, 41)], 1e-14)
        assert_near(np.convolve(coefficients, values[::8], "same"), np.arange(201) == 100, 1e-12)


def test_emitted_kernels_share_a_file():
    compile_c(printed("kernel", *EMITTED, "keys", "lanczos3", "keys:-1/2", "keys:-1.2",
                      "--emit", "c"), "-c")


def test_emitted_glsl_compiles():
    if not shutil.which("glslangValidator"):
        raise Skip("glslangValidator is not installed")
    for version in ("330", "300 es\nprecision highp float;"):
        Path("a.frag").write_text(
            f"#version {version}\n{printed('kernel', *EMITTED, '--emit', 'glsl')}"
            "out vec2 colour;\n"
            "void main() { colour = kernel_omoms7(gl_FragCoord.x) * kernel_omoms7_poles[2]; }\n")
        subprocess.run(["glslangValidator", "a.frag"], check=True, stdout=subprocess.DEVNULL)


def test_plots_show_each_kernel():
    respline("kernel", "omoms3", "keys", "--plot", "a.PNG")
    pixels = np.asarray(Image.open("a.PNG").convert("RGB"))[120:]
    for panel in np.array_split(pixels, 2, axis=1):
        for colour in ((0x16, 0x64, 0xC0), (0xD9, 0x60, 0x0A)):
            assert (panel == colour).all(axis=2).sum() > 500

    respline("kernel", "--plot", "a.svg")
    root = ElementTree.parse("a.svg").getroot()
    assert root.tag.endswith("svg") and sum(e.tag.endswith("use") for e in root.iter()) > 100


def test_prediction_matches_a_measured_reduction():
    """Least squares there and back loses what the image's spectrum says."""
    sample = SOURCE / "data/sample.png"
    grey = Image.open(sample).convert("L")
    grey = grey.crop((0, 0, grey.width // 2 * 2, grey.height // 2 * 2))
    grey.save("grey.png")
    options = ["--preset", "faithful", "--kernel", "bspline3"]
    respline("scale", "grey.png", "-o", "half.png", "--factor", 0.5, *options)
    respline("scale", "half.png", "-o", "back.png", "--factor", 2, *options)
    lost = np.mean((np.asarray(Image.open("back.png"), float) - np.asarray(grey)) ** 2) / 255**2

    got = report("bspline3", "--predict", "grey.png", "--factor", "0.5")
    assert got["method"] == "least-squares"
    assert_near(got["psnr"], -10 * np.log10(lost), 0.7)

    ranked = report("keys", "omoms5", "bspline0", "bspline3", "--predict", sample)
    assert [row["name"] for row in ranked] == ["omoms5", "bspline3", "keys", "bspline0"]


def test_prediction_on_a_single_pixel():
    Image.new("RGBA", (1, 1), "red").save("dot.png")
    assert report("keys", "--predict", "dot.png")["mean_squared_error"] < 1e-20
    assert "omoms3" in printed("kernel", "--predict", "dot.png")


def test_refusals_print_nothing_and_keep_the_old_plot():
    Path("old.svg").write_text("kept")
    for status, arguments, words in [
        (1, ["keys", "omoms", "--plot", "old.svg"], "omoms"),
        (1, ["design:3,3,1,4"], "support of at least 4"),
        (1, ["sinc", "--emit", "c", "--plot", "old.svg"], "sinc"),
        (1, ["keys", "--plot", "missing/a.svg"], "missing/a.svg"),
        (1, ["--predict", "missing.png"], "missing.png"),
        (1, ["--class", "5,4,1,3"], "cannot exceed"),
        (2, ["--class", "3,4"], "four whole numbers"),
        (2, ["keys", "--plot", "a.pdf"], ".svg or .png"),
        (2, ["keys", "--emit", "rust"], "rust"),
        (2, ["--emit", "c"], "needs a kernel"),
        (2, ["keys", "--emit", "c", "--json"], "--json"),
        (2, ["--method", "best"], "least-squares"),
        (2, ["--predict", "a.png", "--factor", "nan"], "nan"),
        (2, ["--colour"], "--colour"),
    ]:
        with open("out", "w") as out:
            assert words in respline("kernel", *arguments, status=status, stdout=out), arguments
        assert not Path("out").read_text() and Path("old.svg").read_text() == "kept"


if __name__ == "__main__":
    main(globals())
