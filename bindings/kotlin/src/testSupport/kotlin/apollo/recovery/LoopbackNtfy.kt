package apollo.recovery

import java.io.IOException
import java.net.InetAddress
import java.net.ServerSocket
import java.net.Socket
import java.util.concurrent.CopyOnWriteArrayList
import javax.net.ServerSocketFactory
import kotlin.concurrent.thread

/** As much of ntfy as a sync needs, on loopback, with a record of what it was asked. */
internal class LoopbackNtfy(factory: ServerSocketFactory = ServerSocketFactory.getDefault()) : AutoCloseable {
    class Request(val line: String, val headers: Map<String, String>, val body: String) {
        val topic: String get() = line.split(' ')[1].split('/')[1]
    }

    private class Message(val id: String, val topic: String, val json: String)

    private val listener: ServerSocket = factory.createServerSocket(0, 50, InetAddress.getByName("127.0.0.1"))
    private val clients: MutableList<Socket> = CopyOnWriteArrayList()
    private val messages: MutableList<Message> = mutableListOf()

    val port: Int = listener.localPort
    val address: String = "http://127.0.0.1:$port"
    val requests: MutableList<Request> = CopyOnWriteArrayList()

    /** Takes the place of the usual reply. The connection ends when it returns. */
    @Volatile var answer: ((Socket, Request) -> Unit)? = null

    private val acceptor: Thread = inBackground {
        while (true) {
            val client = listener.accept().also(clients::add)
            inBackground { client.use(::serve) }
        }
    }

    /** From now on it takes requests, and is silent until the client leaves. */
    fun hang() {
        answer = { client, _ -> client.getInputStream().read() }
    }

    fun refuse(status: String, headers: String = "") {
        answer = { client, _ -> client.reply(status, "", headers) }
    }

    /** The usual reply's body. */
    fun bodyFor(request: Request): String = synchronized(messages) {
        if (request.line.startsWith("GET")) {
            val since = request.line.substringAfter("since=").substringBefore(' ')
            val unread = messages.drop(messages.indexOfFirst { it.id == since } + 1)
            return unread.filter { it.topic == request.topic }.joinToString("") { it.json }
        }
        val id = "${messages.size}".padStart(12, 'm')
        val json = """{"id":"$id","time":1,"expires":2592001,"event":"message","message":"${request.body}"}"""
        Message(id, request.topic, json + "\n").also(messages::add).json
    }

    override fun close() {
        listener.close()
        // Until it has woken, it can still take a connection.
        acceptor.join()
        clients.forEach(Socket::close)
    }

    private fun serve(client: Socket) {
        val input = client.getInputStream().bufferedReader()
        val lines = generateSequence(input::readLine).takeWhile { it.isNotEmpty() }.toList()
        val headers = lines.drop(1).associate {
            it.substringBefore(':').lowercase() to it.substringAfter(": ")
        }
        val body = CharArray(headers["content-length"]?.toInt() ?: 0) { input.read().toChar() }
        val request = Request(lines.firstOrNull() ?: return, headers, String(body)).also(requests::add)
        answer?.invoke(client, request) ?: client.reply("200 OK", bodyFor(request))
    }

    private fun Socket.reply(status: String, body: String, headers: String = "") {
        val head = "HTTP/1.1 $status\r\n${headers}Connection: close\r\nContent-Length: ${body.length}\r\n\r\n"
        getOutputStream().write((head + body).toByteArray())
    }

    private fun inBackground(work: () -> Unit): Thread = thread(isDaemon = true) {
        try {
            work()
        } catch (_: IOException) {
            // The client has left, or the test is over.
        }
    }
}
