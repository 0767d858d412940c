package apollo.recovery

import java.io.EOFException
import java.io.InputStream
import java.net.HttpURLConnection
import java.net.ProtocolException

/** For the head and the chunks' lengths together. The core bounds the body. */
private const val MOST_FRAMING: Int = 32 shl 10
private const val HEXADECIMAL: Int = 16
private val STATUS_LINE: Regex = Regex("""HTTP/1\.[01] ([1-5][0-9][0-9])( .*)?""")

/** A short HTTP/1.1 reply from a stranger's server. Making one reads its head. It blocks. */
internal class HttpReply(private val input: InputStream) {
    private var framing: Int = 0

    val head: NativeNtfyInput.Head =
        generateSequence(::readHead).first { it.status >= HttpURLConnection.HTTP_OK }

    private var hasMoreChunks: Boolean = header("Transfer-Encoding").equals("chunked", ignoreCase = true)

    /** Of the present chunk, or else of the whole body. Null if the body ends with the connection. */
    private var left: Long? = if (hasMoreChunks) 0 else header("Content-Length")?.let { length(it, 10) }

    fun read(buffer: ByteArray): Int {
        if (left == 0L && hasMoreChunks) startChunk()
        val expected = left ?: return input.read(buffer)
        if (expected == 0L) return -1
        val count = input.read(buffer, 0, minOf(expected, buffer.size.toLong()).toInt())
        if (count < 0) throw EOFException("the reply is cut short")
        left = expected - count
        return count
    }

    private fun startChunk() {
        // An empty line ends the chunk before.
        left = length(line().ifEmpty(::line).substringBefore(';').trim(), HEXADECIMAL)
        hasMoreChunks = left != 0L
    }

    private fun readHead(): NativeNtfyInput.Head {
        val status = STATUS_LINE.matchEntire(line()) ?: throw ProtocolException("the reply is not HTTP")
        val lines = generateSequence(::line).takeWhile { it.isNotEmpty() }
        val headers = lines.flatMap { listOf(it.substringBefore(':'), it.substringAfter(':', "").trim()) }
        return NativeNtfyInput.Head(status.groupValues[1].toInt(), headers.toList())
    }

    private fun header(name: String): String? =
        head.headers.chunked(2).find { it.first().equals(name, ignoreCase = true) }?.last()

    private fun length(digits: String, radix: Int): Long =
        digits.toLongOrNull(radix)?.takeIf { it >= 0 } ?: throw ProtocolException("a length is no number")

    private fun line(): String = buildString {
        while (true) {
            val byte = input.read()
            if (byte < 0) throw EOFException("the reply is cut short")
            if (++framing > MOST_FRAMING) throw ProtocolException("the reply is too long")
            if (byte == '\n'.code) break
            append(byte.toChar())
        }
    }.removeSuffix("\r")
}
