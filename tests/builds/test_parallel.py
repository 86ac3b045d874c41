import os

from outputfloor.parallel import Crashed, on_all_cores


def test_an_item_that_kills_its_process_does_not_take_the_others_with_it():
    results = dict(on_all_cores(lambda number: os._exit(1) if number == 2 else number**2, [1, 2, 3]))
    assert isinstance(results.pop(2), Crashed)
    assert results == {1: 1, 3: 9}
