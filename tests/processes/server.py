from tests.processes.base import PURNA, Process, free_port
from tests.processes.installation import Installation


class Server(Process, Installation):
    """`with Server(folder, "--demo") as server:` runs `purna serve` on a free port. Keywords are its environment."""

    def __init__(self, folder, *arguments, purna=PURNA, **variables):
        self.data, port = folder / "data", free_port()
        self.url = f"http://127.0.0.1:{port}"
        folder.mkdir(parents=True, exist_ok=True)
        command = [*purna, "serve", "--data", self.data, "--port", port, *arguments]
        super().__init__(command, folder / "serve.log", {"PURNA_DATA": self.data} | variables)

    def start(self):
        super().start().wait_until(lambda: f"{self.url}/" in self.output)
        self.note_first_owner(self.output)
        self.wait_until(self.is_ready)
        return self
