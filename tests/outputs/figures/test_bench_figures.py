import matplotlib
import numpy as np
import pytest

from irradiance.ranking.on_series import breakdown
from outputs.figures.bench import bench_figures
from outputs.figures.style import save_drawings
from outputs.results.tables import read_table, write_table
from tests.irradiance.ranking.series import burkina_sites, run_bench, twelve_days


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    """As the report gets them: back from CSV, with an awkward name."""
    path, found = tmp_path_factory.mktemp("tables") / "table.csv", {}
    for name, table in breakdown(run_bench(twelve_days(), burkina_sites()), {}).items():
        write_table(table.replace({"Dori": r"$\Dori$"}), path)
        found[name] = read_table(path)
    return found


def test_figures_are_saved_with_their_captions(tables, tmp_path):
    captions = save_drawings(bench_figures(tables, "fr"), tmp_path)
    assert list(captions) == ["bench_curves", "bench_errors", "bench_clearness"]
    assert "12 journées" in captions["bench_clearness"].fr and (tmp_path / "bench_errors.png").exists()


def test_the_curves_show_the_measurements_and_the_doubt(tables):
    with matplotlib.rc_context():
        *_, last = next(bench_figures(tables, "en")).figure.axes
    assert last.get_title("left") == "Ouagadougou (level in doubt)"
    assert np.max(last.lines[0].get_ydata()) == twelve_days().query("station == 'Ouagadougou'")["ghi_w_m2"].max()


def test_only_what_there_is_gets_drawn(tables):
    assert not list(bench_figures({}, "en"))
    with matplotlib.rc_context():
        assert [d.name for d in bench_figures({"bench_days": tables["bench_days"]}, "en")] == ["bench_clearness"]
