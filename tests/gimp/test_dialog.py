# SPDX-License-Identifier: LGPL-3.0-or-later
"""The dialog, undo and the menus, in a GIMP with a screen."""

import numpy as np
from PIL import Image, ImageCms

import scenes
import tap
from desktop import wait_for
from scenes import assert_same, operate, photo
from session import LAST_VALUES, MAJOR, Gimp
from user import Dialog, locate, open_effect, turn_with_effect

LINEAR_FLOAT, PERCEPTUAL_16_BIT = 600, 250
BOX_KERNEL = 1  # its place in the kernel menu


def load(**options):
    image = gimp.load(photo(**options))
    return image, gimp.inspect(image).only_layer().pixels


def open_afresh(image, layers=None):
    dialog = Dialog(gimp, image, layers)
    dialog.reset()
    return dialog


def open_advanced(image):
    """Opens the dialog with the defaults, and with its expander open."""
    with open_afresh(image) as dialog:
        dialog.confirm()
    dialog = Dialog(gimp, image)
    dialog.press("d")
    gimp.desktop.look_when_still(dialog.box)
    return dialog


def test_factor_kernel_and_angle_change_the_preview_and_ok_applies_it():
    image, source = load()
    steps = [operate(source, "scale", factor=1.5),
             operate(source, "scale", factor=1.5, kernel="bspline0"),
             operate(source, "transform", factor=1.5, kernel="bspline0", degrees=-12.5,
                     canvas="expand")]
    with open_advanced(image) as dialog:
        dialog.wait_to_show(source)
        for wanted, act in zip(steps, [lambda: dialog.enter("f", 1.5),
                                       lambda: dialog.choose("k", BOX_KERNEL),
                                       lambda: dialog.enter("a", 12.5)]):
            assert locate(dialog.look(), wanted) is None
            act()
            dialog.wait_to_show(wanted)
        shown = dialog.look()
        dialog.confirm()
    assert locate(shown, gimp.inspect(image).only_layer().pixels)


def test_width_follows_the_chain_and_repeats_on_another_image():
    image, source = load()
    with open_afresh(image) as dialog:
        dialog.enter("e", 40)
        dialog.wait_to_show(operate(source, "scale", width=60))
        dialog.enter("w", 90)
        dialog.confirm()
    assert gimp.inspect(image).size == (90, 60)

    other, source = load(size=(45, 100))
    with Dialog(gimp, other) as dialog:
        dialog.wait_to_show(operate(source, "scale", width=90))
    assert gimp.inspect(other).size == (45, 100)
    gimp.resample(other, mode=LAST_VALUES)
    assert gimp.inspect(other).size == (90, 200)


def test_a_decimal_comma_counts_as_a_point():
    image, _ = load()
    with open_afresh(image) as dialog:
        dialog.enter("f", "0,5")
        dialog.confirm()
    assert gimp.inspect(image).size == (60, 40)


def test_an_angle_past_a_half_turn_goes_on_round():
    image, source = load()
    with open_afresh(image) as dialog:
        dialog.enter("a", 270)
        dialog.confirm()
    assert_same(gimp.inspect(image).only_layer().pixels, np.rot90(source))


def test_a_percentage_repeats_as_a_factor():
    image, _ = load()
    with open_afresh(image) as dialog:
        dialog.press("e", "Tab", "Down")  # the unit after pixels
        dialog.enter("w", 50)
        dialog.confirm()
    assert gimp.inspect(image).size == (60, 40)
    gimp.resample(image, mode=LAST_VALUES)
    assert gimp.inspect(image).size == (30, 20)


def test_a_result_past_the_size_in_the_preferences_needs_confirming():
    image, _ = load()

    def answer(keys):
        dialog.press("o")
        question = gimp.desktop.activate("^Respline$")
        gimp.desktop.look_when_still(gimp.desktop.window_box(question))
        gimp.desktop.keys(keys)
        wait_for(lambda: not gimp.desktop.find_window("^Respline$"), "the question to close")

    with open_afresh(image) as dialog:
        dialog.enter("f", 30)
        answer("Escape")
        gimp.desktop.activate(dialog.title)
        dialog.enter("f", 15)
        answer("alt+o")
        dialog.window = None
        gimp.receive()
    assert gimp.inspect(image).size == (1800, 1200)


def test_the_designer_follows_its_fields_and_blocks_a_kernel_that_does_not_exist():
    image, source = load()
    with open_advanced(image) as dialog:
        dialog.assert_fits_the_screen()
        dialog.enter("f", 2)
        dialog.press("n", "End")
        dialog.press("i")
        dialog.enter("y", 2)
        smooth = operate(source, "scale", factor=2, kernel="bspline3", anti_ringing="off")
        dialog.wait_to_show(smooth)

        dialog.enter("y", 3)
        wait_for(lambda: locate(dialog.look(), smooth) is None, "the preview to go")
        dialog.press("o")
        gimp.desktop.look_when_still(dialog.box)
        assert gimp.desktop.find_window(dialog.title)

        dialog.enter("y", 0)
        optimal = operate(source, "scale", factor=2, kernel="omoms3", anti_ringing="off")
        dialog.wait_to_show(optimal)
        dialog.confirm()
    assert_same(gimp.inspect(image).only_layer().pixels, optimal, within=1)


def test_the_preview_pans_zooms_and_splits():
    image, source = load()
    large = operate(source, "scale", factor=12)
    middle = large[430:530, 600:700]
    with open_afresh(image) as dialog:
        dialog.enter("f", 12)
        start = dialog.wait_to_show(middle)
        gimp.desktop.drag(start, start + (-70, 30))
        wait_for(lambda: (dialog.wait_to_show(middle) == start + (-70, 30)).all(), "the pan")

        dialog.press("z", "Down")
        dialog.wait_to_show(large[440:470, 770:810].repeat(2, 0).repeat(2, 1))

        dialog.press("z", "Up")
        dialog.enter("f", 2)
        ours = operate(source, "scale", factor=2)
        centre = dialog.wait_to_show(ours) + (120, 80)
        dialog.choose("m", 2 + BOX_KERNEL)
        rival = operate(source, "scale", factor=2, kernel="bspline0")
        dialog.wait_to_show(rival[:, 140:])
        dialog.wait_to_show(ours[:, :100])
        gimp.desktop.drag(centre, centre - (150, 0))
        dialog.wait_to_show(rival)


def test_the_preview_is_colour_managed():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"....").replace(b"bXYZ", b"rXYZ").replace(b"....", b"bXYZ")
    Image.new("RGB", (60, 40), (200, 120, 60)).save("swapped.png", icc_profile=swapped)
    with open_afresh(gimp.load("swapped.png")) as dialog:
        dialog.wait_to_show(np.full((40, 60, 3), (60, 120, 200), np.uint8))

    for mode, precision in ("RGB", LINEAR_FLOAT), ("L", PERCEPTUAL_16_BIT):
        image, source = load(mode=mode)
        gimp("image-convert-precision", image, precision)
        with open_afresh(image) as dialog:
            dialog.wait_to_show(np.broadcast_to(source, (80, 120, 3)))


def test_saved_settings_come_back():
    if MAJOR == 2:
        raise tap.Skip("GIMP 2.10 has no saved settings")
    image, source = load()
    saved = operate(source, "scale", factor=2)
    with open_afresh(image) as dialog:
        dialog.enter("f", 2)
        dialog.press("s")
        wait_for(lambda: any(gimp.folder.glob("profile/plug-in-settings/*.default")), "the saving")
        dialog.enter("f", 1)
        dialog.wait_to_show(source)
        dialog.press("l")
        dialog.wait_to_show(saved)


def test_one_undo_restores_everything_and_redo_repeats_it():
    image, items = scenes.everything(gimp)
    gimp.show(image)

    def describe():
        return {**gimp.inspect(image).state(), "path": scenes.path_anchors(gimp, image).tolist(),
                "look": scenes.composite(gimp, image).tobytes()}

    before = describe()
    for layers, values in [(None, dict(factor=0.25)),
                           (None, dict(factor=1.3, degrees=30)),
                           (None, dict(degrees=-8, canvas="keep")),
                           ([items["group"]], dict(factor=0.7, degrees=15)),
                           ([items["background"]], dict(degrees=180))]:
        gimp.resample(image, layers, **values)
        gimp("displays-flush")
        after = describe()
        assert after != before
        for key, wanted in ("ctrl+z", before), ("ctrl+y", after), ("ctrl+z", before):
            gimp.desktop.keys(key)
            wait_for(lambda: describe() == wanted, f"{key} after {values}", pause=0.2)


def test_the_dialog_leaves_no_trace_when_cancelled():
    image, items = scenes.everything(gimp)
    gimp("image-clean-all", image)
    before, images = gimp.inspect(image).state(), gimp("get-images" if MAJOR == 3 else "image-list")
    for layers in None, [items["group"]]:
        with Dialog(gimp, image, layers) as dialog:
            dialog.enter("a", 20)
    assert not gimp("image-is-dirty", image)
    assert gimp.inspect(image).state() == before
    assert gimp("get-images" if MAJOR == 3 else "image-list") == images


def test_the_menu_item_opens_the_dialog_and_repeat_last_runs_it_again():
    image, _ = load()
    gimp.show(image)
    gimp.desktop.keys("alt+l")
    gimp.desktop.look_when_still()
    gimp.desktop.keys("p")
    gimp.desktop.activate("^Resample Layer$")
    gimp.desktop.look_when_still()
    gimp.desktop.keys("alt+a", "9", "0", "alt+f", "2", "alt+o")
    wait_for(lambda: gimp.inspect(image).only_layer().box[2:] == (160, 240), "the result")

    gimp.desktop.activate(rf"[-]{image}\.0 .*GIMP")
    gimp.desktop.look_when_still()
    gimp.desktop.keys("ctrl+f")
    wait_for(lambda: gimp.inspect(image).only_layer().box[2:] == (480, 320), "the repeat")


def test_the_filters_menu_adds_an_effect_that_shows_on_the_canvas():
    if MAJOR == 2:
        raise tap.Skip("GIMP 2.10 has no live effects")
    image, source = load(size=(360, 240))
    gimp.show(image)
    effect = open_effect(gimp.desktop)
    middle = source[100:140, 150:210]
    wait_for(lambda: locate(gimp.desktop.look(), middle), "the image")
    turn_with_effect(gimp.desktop, effect)
    wait_for(lambda: not locate(gimp.desktop.look(), middle), "the canvas to change")
    gimp.desktop.keys("alt+o")
    wait_for(lambda: not gimp.desktop.find_window("^Respline Transform"), "the dialog to close")

    layer = gimp.inspect(image).only_layer()
    assert [each[1] for each in layer.effects] == ["respline:transform"]
    assert_same(layer.pixels, source)
    assert not np.array_equal(scenes.composite(gimp, image)[..., :3], source)


with Gimp(screen=True, settings="(max-new-image-size 5M)") as gimp:
    tap.main(globals(), after_each=gimp.check_quiet)
