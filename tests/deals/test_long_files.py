import io

from outputfloor.deals import tranche_file
from outputfloor.scenarios import load_scenario


def test_a_file_weighed_in_halves_gives_what_it_gives_whole(tmp_path, monkeypatch):
    rows = [f'"deal\n{row}",sec-sa,{row / 100},1,yes,no,{"oops" if row in (3, 18) else 0.08},0' for row in range(21)]
    file = tmp_path / "tranches.csv"
    file.write_text("\n".join(["name,approach,attachment,detachment,senior,stc,k,w", *rows]))

    def weighed():
        output, messages = io.StringIO(), []
        bad_rows = tranche_file.weigh_file(file, load_scenario("study"), None, output, messages.append)
        return bad_rows, output.getvalue(), "\n".join(messages)

    whole = weighed()
    monkeypatch.setattr(tranche_file, "_LONG_FILE", 10)
    assert len(tranche_file._halves(file)) == 2
    assert weighed() == whole
    assert whole[0] == 2
    assert whole[1].count("sec-sa") == 21
