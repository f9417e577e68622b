#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-3.0-or-later
"""Retakes the guide's pictures of this version of GIMP: build-aux/run tests/gimp/screenshots.py"""

import time

from PIL import Image

from session import MAJOR, SOURCE, Gimp
from user import Dialog, open_effect, turn_with_effect


def save(name, box):
    gimp.desktop.xdotool("mousemove", 1365, 767)
    time.sleep(4)
    Image.fromarray(gimp.desktop.look(box)).save(SOURCE / f"docs/images/gimp-{name}.png",
                                                 optimize=True)


def take_dialog():
    with Dialog(gimp, image) as dialog:
        dialog.enter("f", 4)
        dialog.choose("m", 1)
        x, y = dialog.box[:2]
        gimp.desktop.drag((x + 900, y + 380), (x + 640, y + 40))
        save("dialog", dialog.box)


def take_advanced():
    with Dialog(gimp, image) as dialog:
        dialog.enter("f", 1.5)
        dialog.enter("a", 4)
        dialog.press("g")
        dialog.press("d")
        gimp.desktop.look_when_still()
        dialog.press("i")
        dialog.press("y")
        save("advanced", dialog.box)


def take_effect():
    gimp("layer-add-alpha", gimp.top_layer(image))
    gimp.desktop.xdotool("windowsize", gimp.show(image), 1360, 700)
    turn_with_effect(gimp.desktop, open_effect(gimp.desktop))
    save("effect", (0, 20, 1360, 680))


with Gimp(screen=True) as gimp:
    image = gimp.load(SOURCE / "data/sample.png")
    for take in (take_dialog, take_effect) if MAJOR == 3 else (take_advanced,):
        take()
