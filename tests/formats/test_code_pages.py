import pytest

from impactport.formats.code_pages import likeliest_code_page

RUSSIAN = ["Обшивка крыла", "ПАНЕЛЬ 8, КРЫЛО", 'material = "АМг6"', "ЭВТИ", "солнечная батарея"]
WESTERN = [
    "Flügel, Größe 3",
    "panneau raidi à côté",
    "±45° plies",
    "Señal número 2",
    "5 µm bei 20 °C",
]


@pytest.mark.parametrize(
    ("text", "page"),
    [(text, page) for text in RUSSIAN for page in ("cp1251", "cp866")]
    + [(text, "koi8-r") for text in ("Обшивка крыла", "солнечная батарея")]
    + [(text, page) for text in WESTERN for page in ("cp1252", "cp437")],
)
def test_one_short_line_is_enough(text, page):
    data = text.encode(page)
    assert data.decode(likeliest_code_page(data)) == text
