import pytest
from fontTools.ttLib import TTFont

from kinedraft.page.faces import dejavu, styled
from kinedraft.page.truetype import QuickFont


@pytest.mark.parametrize("italic", [False, True])
@pytest.mark.parametrize("bold", [False, True])
def test_the_tables_are_those_that_fonttools_reads(italic, bold):
    path = styled(dejavu(), italic, bold)
    quick = QuickFont("quick", path).face
    with TTFont(path) as font:
        assert quick.charToGlyph == {code: font.getGlyphID(name) for code, name in font.getBestCmap().items()}
        metrics = [font["hmtx"][name] for name in font.getGlyphOrder()]
        assert quick.hmetrics == [(advance, bearing % 0x10000) for advance, bearing in metrics]
        assert list(quick.glyphPos) == list(font["loca"].locations)
