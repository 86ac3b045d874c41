"""How a build tells of its progress."""


class Progress:
    """Says nothing. The command line has a subclass that draws, and Dagster one that logs."""

    def begin(self, activity: str, parts: int | None = None) -> None:
        pass

    def advance(self) -> None:
        pass

    def say(self, message: str) -> None:
        pass


class RecordedProgress(Progress):
    def __init__(self) -> None:
        self.messages: list[str] = []

    def say(self, message: str) -> None:
        self.messages.append(message)
