import pytest


@pytest.mark.parametrize(
    ("line", "staged"), [("stage AMR M16 bls", "M16 BLS, AMR,"), ("stage BUS2 bus 40 seats", "BUS2 bus")]
)
def test_words_beside_a_unit_make_no_other_unit(scene, line, staged):
    [reply] = scene.say("staging", line)["staging"].splitlines()
    assert reply.startswith(staged)
