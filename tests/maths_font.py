"""Cuts the maths font down to what formulas usually need: `python -m tests.maths_font`."""

from fontTools import subset
from fontTools.ttLib import TTFont

from ptsite.render.web.assets import FOLDER, STATIC, asset_files

SUBSET = STATIC / "maths.woff2"
USUAL = (
    "20-17F,2C6-2DC,300-30C,391-3A9,3B1-3C9,3D1,3D5,3F5,"  # Latin, accents, Greek
    "2009-2016,2026,2030-2034,203E,2061-2063,20D7,210E,2113,2190-2194,21D0-21D4,"
    "2200-222B,223C,2243-2248,2260-226B,22C5,22EE-22EF,2308-230B,23DE-23DF,27E8-27E9,"
    "1D434-1D467,1D6E2-1D71B"  # A browser draws a variable with these italic letters.
)

if __name__ == "__main__":
    font = TTFont(asset_files()[f"{FOLDER}/maths.ttf"], recalcTimestamp=False)
    # All its names stay, since they hold its copyright and licence.
    options = subset.Options(layout_features=["ssty", "kern", "ccmp", "flac", "dtls"])
    options.name_IDs, options.hinting = ["*"], False
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=subset.parse_unicodes(USUAL))
    cutter.subset(font)
    font.flavor = "woff2"
    font.save(SUBSET)
