# SPDX-License-Identifier: LGPL-3.0-or-later
"""The operations as live effects, and the files that every later release must still read."""

import subprocess

import numpy as np
from PIL import Image

import scenes
import tap
from scenes import assert_same, operate, photo
from session import MAJOR, SOURCE, Gimp

FIXTURES = SOURCE / "tests/gimp/fixtures"

# What the fixtures hold. No choice is at its default, so a renumbered one shows.
EFFECTS = {
    "scale": dict(factor=0.5, preset="graphics", kernel="omoms5", method="oblique", space="linear",
                  anti_ringing="off", edge="wrap"),
    "transform": dict(degrees=20.0, shift_x=3.5, preset="faithful", space="perceptual",
                      custom_kernel="keys:-0.75", anti_ringing="on", edge="clamp"),
}


def needs_effects():
    if MAJOR == 2:
        raise tap.Skip("GIMP 2.10 has no live effects")


def make_image():
    """A layer for each effect, named after it."""
    image = gimp.load(photo(size=(48, 32), mode="RGBA"))
    first = gimp.top_layer(image)
    second = gimp("layer-new-from-drawable", first, image)
    gimp("image-insert-layer", image, second, 0, 0)
    for layer, (name, properties) in zip((first, second), EFFECTS.items()):
        gimp("item-set-name", layer, name)
        scenes.add_effect(gimp, layer, f"respline:{name}", **properties)
    return image


def assert_effects_are_live(image):
    layers = gimp.inspect(image).layers
    for name, properties in EFFECTS.items():
        assert [effect[1] for effect in layers[name].effects] == [f"respline:{name}"]
        for layer in gimp("image-get-layers", image):
            gimp("item-set-visible", layer, gimp("item-get-name", layer) == name)
        wanted = operate(layers[name].pixels, name, **properties)
        shown = scenes.composite(gimp, image)[:wanted.shape[0], :wanted.shape[1]]
        assert_same(shown, wanted, within=1)


def test_effects_survive_saving_and_reopening():
    needs_effects()
    image = make_image()
    saved = gimp.save(image, "effects.xcf")
    assert_effects_are_live(image)
    assert_effects_are_live(gimp.load(saved))


def test_the_xcf_of_the_first_release_opens():
    needs_effects()
    assert_effects_are_live(gimp.load(FIXTURES / "effects-0.1.xcf"))


def test_the_graph_of_the_first_release_renders():
    wanted = np.asarray(Image.open(photo(size=(48, 32), mode="RGBA")))
    for name, properties in EFFECTS.items():
        wanted = operate(wanted, name, **properties)
    wanted = operate(wanted, "rotate", degrees=-15, canvas="crop", preset="pixel-art")
    with open("graph.xml", "w") as copy:
        copy.write((FIXTURES / "graph-0.1.xml").read_text())
    subprocess.run(["gegl", "graph.xml", "-o", "graph.png"], check=True)
    assert_same(np.asarray(Image.open("graph.png")), wanted, within=1)


with Gimp() as gimp:
    tap.main(globals(), after_each=gimp.check_quiet)
