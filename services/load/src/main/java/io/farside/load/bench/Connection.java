package io.farside.load.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.farside.load.Api;
import io.farside.load.Node;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Locale;

/** A kept-alive HTTP connection that does next to nothing, because the driver shares its cores with the product. */
final class Connection {
    private final OutputStream out;
    private final InputStream in;

    Connection(int port) throws IOException {
        Socket socket = new Socket(InetAddress.getAllByName(Node.ADDRESS)[0], port);
        socket.setTcpNoDelay(true);
        out = new BufferedOutputStream(socket.getOutputStream());
        in = new BufferedInputStream(socket.getInputStream());
    }

    Api.Reply post(String path, String type, byte[] body) throws IOException {
        out.write(("POST " + path + " HTTP/1.1\r\nHost: " + Node.ADDRESS + "\r\nContent-Type: " + type
                        + "\r\nContent-Length: " + body.length + "\r\n\r\n")
                .getBytes(UTF_8));
        out.write(body);
        out.flush();
        int status = Integer.parseInt(line().substring("HTTP/1.1 ".length(), "HTTP/1.1 200".length()));
        int length = 0;
        for (String header = line(); !header.isEmpty(); header = line()) {
            if (header.toLowerCase(Locale.ROOT).startsWith("content-length:")) {
                length = Integer.parseInt(
                        header.substring(header.indexOf(':') + 1).strip());
            }
        }
        return new Api.Reply(status, in.readNBytes(length));
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new IOException("The service closed the connection.");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }
}
