"""Stands in for a model that lives in another Python process, such as a notebook's kernel.

Wavemend starts this script as the model's command. It hands its two pipes to the process that listens at the socket, and stays for as
long as that process keeps the connection. So the model's function is never pickled, and may be a closure over anything.
"""

import socket
import sys

if __name__ == "__main__":
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(sys.argv[1])
        socket.send_fds(connection, [b"."], [0, 1])
        connection.recv(1)
