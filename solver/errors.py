"""The errors that a user can put right."""


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` is a sentence that names the cause and the remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
