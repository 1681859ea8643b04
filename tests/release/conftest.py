"""Tests of what is shipped: the zips, the wheel, the documented examples and the commands."""


def pytest_addoption(parser):
    parser.addoption(
        "--blenders", default="4.5", help="versions to install the zip in, such as 4.2,5.2"
    )
