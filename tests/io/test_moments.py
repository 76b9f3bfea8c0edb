import random
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from fsea.errors import InputError

HOUR = 3_600_000


@pytest.fixture
def windows(read):
    """Read jobs given as "release" or "release|due"."""

    def windows(*jobs, **options):
        rows = (f"{n};A;B;{job.split('|')[0]};{job.split('|')[-1]}\n" for n, job in enumerate(jobs))
        return read("job;origin;destination;release;due\n" + "".join(rows), **options)

    return windows


@pytest.mark.parametrize(
    ("text", "hours", "written"),
    [
        ("8:30", 8.5, "08:30:00"),
        ("12:30 AM", 0.5, "00:30:00"),
        ("12:30:00 p.m.", 12.5, "12:30:00"),
        ("00:00:04,5", 1 / 800, "00:00:04.500"),
        ("25:30", 25.5, "01:30:00 +1d"),
        ("08:10:00 pm", 20 + 1 / 6, "20:10:00"),
        *(
            (text, 25.5, "01:30:00 +1d")
            for text in (
                *("01:30:00 +1d", "01:30+1", "1:30 (+1)", "1d 01:30:00", "1 days 01:30:00"),
                *("1 day, 1:30:00", "Day 1 01:30", "D+1 1:30", "1:01:30:00", "Tue 01:30"),
            )
        ),
    ],
)
def test_clock_times_go_out_as_clock_times(windows, text, hours, written):
    problem = windows(text)
    assert problem.release[0] == hours * HOUR
    assert problem.clock.moment(problem.release[0]) == written


@pytest.mark.parametrize(
    ("jobs", "options", "hours"),
    [
        (["23:00", "22:00", "01:00"], {}, [23, 22, 25]),
        (["06:00", "14:00", "22:00", "05:00"], {}, [6, 14, 22, 29]),
        (["14:00", "15:00", "08:00"], {}, [14, 15, 8]),
        (["01:00", "12:00", "23:00", "02:00"], {}, [1, 12, 23, 2]),
        (["01:00", "23:00"], {"day_start": "22:00"}, [25, 23]),
        (["23:00", "01:00"], {"day_start": "0:00"}, [23, 1]),
        (["01:00", "23:00", "24:30"], {}, [1, 23, 24.5]),
    ],
)
def test_releases_across_midnight(windows, jobs, options, hours):
    problem = windows(*jobs, **options)
    assert (problem.release / HOUR).tolist() == (problem.due / HOUR).tolist() == hours


def test_a_window_across_midnight(windows, caplog):
    assert (windows("23:00|01:00", "00:30|02:00").due / HOUR).tolist() == [25, 26]
    assert "--day-start" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "2025-03-14 08:30",
        "2025-03-14T08:30:00.000",
        "2025/3/14 8:30",
        "14/03/2025 08:30",
        "3/14/25 8:30 AM",
        "14.03.2025, 08:30",
        "14-Mar-25 08:30",
        "Fri, March 14, 2025 8:30 am",
    ],
)
def test_dates_go_out_as_dates(windows, text):
    problem = windows(text)
    assert problem.clock.written(problem.release[0]) == "2025-03-14T08:30:00"


def test_the_order_of_a_date_comes_from_the_others_or_the_option(windows):
    assert windows("03/04/2025", "13/04/2025").release[1] == 10 * 24 * HOUR
    assert windows("03/04/2025", date_order="mdy").clock.zero.month == 3
    assert windows("03/04/25", date_order="ymd").clock.zero.year == 2003
    assert windows("03.04.2025").clock.zero.month == 4


def test_zones_and_the_clock_change(windows):
    # Berlin skips from 02:00 to 03:00 that night, so these are one hour apart.
    local = windows("2025-03-30 01:30", "2025-03-30 03:30", timezone="Europe/Berlin")
    offsets = windows("2025-03-30T01:30+01:00", "2025-03-30T01:30Z", "2025-03-29 21:30 -0400")
    assert (local.release / HOUR).tolist() == [1.5, 2.5]
    assert (offsets.release / HOUR).tolist() == [1.5, 2.5, 2.5]
    assert local.clock.written(local.release[1]) == "2025-03-30T03:30:00+02:00"


def test_the_date_may_have_a_column_of_its_own(read):
    text = "job,origin,destination,Day,release,due\n1,A,B,2025-03-29,23:00,04:00\n"
    assert read(text, columns="date=Day").due[0] == 28 * HOUR
    assert read(text, columns="date=Day", timezone="Europe/Berlin").due[0] == 27 * HOUR
    assert any("--columns date=" in note for note in read(text).assumptions)


@pytest.mark.parametrize(
    ("jobs", "options", "message"),
    [
        (["08:00|07:50"], {}, r"row 2: due '07:50' is before the release.*\+1d"),
        (["08:00|07:50"], {"day_start": "06:00"}, "before the release"),
        (["01:00", "23:00"], {}, "may cross midnight; give --day-start 23:00"),
        (["08:00"], {"day_start": "6"}, "--day-start takes"),
        (["08:00", "30000"], {}, "row 3: .* a plain number, but the first release is a clock"),
        (["0860"], {"time_format": "hhmm"}, "no time of the form HHMM"),
        (["08:00+0100"], {}, "not a number or a time"),
        (["8:61"], {}, "not a number or a time"),
        (["13:00 pm"], {}, "not a number or a time"),
        (["03/04/2025 08:00"], {}, "row 2: .* ambiguous: 2025-04-03 with --date-order dmy"),
        (["13/04/2025", "04/13/2025"], {}, "row 3: .* not a real date in the order dmy"),
        (["25-03-14"], {}, "ambiguous.*ymd"),
        (["2025-02-30"], {}, "not a real date"),
        (["2025-02-03 25:00"], {}, "not a real date"),
        (["2025-03-30 01:00|2025-03-29 23:00"], {}, "before the release"),
        (["2025-03-30 01:00Z", "2025-03-30 02:00"], {}, "row 3: .* --timezone"),
        (["2025-03-30 02:30"], {"timezone": "Europe/Berlin"}, "clock change"),
        (["2025-10-26 02:30"], {"timezone": "Europe/Berlin"}, "clock change"),
        (["1950-01-01", "2925-01-01"], {}, "row 3: .* limit"),
    ],
)
def test_faults(windows, jobs, options, message):
    with pytest.raises(InputError, match=message):
        windows(*jobs, **options)


@pytest.mark.parametrize("days", [("1", "2"), ("Mon", "Tuesday"), ("20250228", "20250301")])
def test_a_column_of_days(read, days):
    text = f"Tag,release,end\n{days[0]},2330,15\n{days[1]},0015,0.30"
    problem = read(text, None, columns="date=Tag", time_format="hhmm")
    assert problem.release[1] - problem.release[0] == problem.duration[0] == 0.75 * HOUR
    assert problem.duration[1] == 0.25 * HOUR


@pytest.mark.parametrize(
    ("numbers", "warned"),
    [
        (["0850", "0905"], True),
        (["806.0", "1215"], True),
        (["8.30", "14.45"], True),
        (["0", "100", "200"], False),
        (["600", "900", "1200"], False),
        (["850", "875"], False),
    ],
)
def test_numbers_that_look_like_hhmm(windows, caplog, numbers, warned):
    windows(*numbers, time_format="plain")
    assert not caplog.text
    windows(*numbers)
    assert ("--time-format hhmm" in caplog.text) == warned


def test_dates_agree_with_the_standard_library(windows):
    rng, zone = random.Random(0), ZoneInfo("America/New_York")
    times = [
        datetime(2025, 3, 1, 12) + timedelta(days=n, seconds=rng.randrange(40_000))
        for n in range(40)
    ]
    rng.shuffle(times)
    for form, options in (
        ("%m/%d/%Y %H:%M:%S", {}),
        ("%d %b %Y %I:%M:%S %p", {"timezone": zone.key}),
    ):
        problem = windows(*(time.strftime(form) for time in times), **options)
        expected = [time.replace(tzinfo=zone if options else None) for time in times]
        assert [problem.clock.moment(time) for time in problem.release] == expected


def test_a_day_number_is_never_joined_to_a_plain_number(read, caplog):
    read("day,release,duration\n1,300,5", None)
    assert "looks like a day" in caplog.text
    with pytest.raises(InputError, match="release '1d 300' is not a number or a time"):
        read("day,release,duration\n1,300,5", None, columns="date=day")
