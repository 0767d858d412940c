@file:JvmName("Peer")

package apollo.recovery

import java.io.File
import kotlinx.coroutines.runBlocking

/** A device that scripts drive: `HOME SERVER` and then commands, each with its arguments. `move-in` comes first. */
fun main(arguments: Array<String>) = runBlocking {
    if (arguments.first() == "sync-all") return@runBlocking syncAll(arguments.drop(1))
    val words = arguments.iterator()
    val home = File(words.next()).apply { mkdirs() }
    val carrier = NtfyCarrier(words.next(), File(home, "cursor"))
    val (file, key) = File(home, "device.sqlite") to ByteArray(32) { 7 }
    val device = when {
        arguments.getOrNull(2) == "move-in" -> {
            val (_, archive, keyFile) = List(3) { File(words.next()) }
            archive.inputStream().use {
                ApolloDevice.importArchive(file, key, it, MoveKey.parse(keyFile.readText()))
            }
        }

        file.exists() -> ApolloDevice.open(file, key)

        else -> ApolloDevice.create(file, key, home.name)
    }
    while (words.hasNext()) {
        when (val command = words.next()) {
            "card" -> println(device.card.link)

            "recommended" -> {
                device.useRecommendedSettings()
                device.setServer(carrier.carrierName)
            }

            "invitation" -> println(device.invitation())

            "add" -> words.next().let { device.addContact(NewContact(parseCard(it).name, it)) }

            "approve" -> {
                val (name, card) = words.next() to parseCard(words.next())
                device.linkCard(device.contacts().single { it.name == name }.id, card.invitation ?: card.link)
                device.approve(card.id, Confirmation.IN_PERSON)
            }

            "back-up" -> {
                device.addVault(Vault("wallet", "", words.next().toByteArray()))
                device.setPlan(TrusteePlan(device.contacts().map { it.id }, 100, Scheme.SINGLE_LAYER))
            }

            "sync" -> while (device.sync(carrier).isUnfinished) continue

            "found" -> device.status().found.forEach {
                println(String(device.foundVault(it.id).revealSecret()))
            }

            "vault" -> println(String(device.vault("wallet").revealSecret()))

            "retired" -> println(device.status().retired != null)

            "move-out" -> {
                val moveKey = File(words.next()).outputStream().use { device.exportArchive(it) }
                File(words.next()).writeText(moveKey.expose())
            }

            "time" -> {
                val nanoseconds = File(words.next()).listFiles()!!.sorted().map(File::readBytes).map {
                    val start = System.nanoTime()
                    check(device.receive(it))
                    System.nanoTime() - start
                }
                println(nanoseconds.drop(nanoseconds.size / 2).sorted().let { it[it.size / 2] } / 1000)
            }

            else -> error("unknown command $command")
        }
    }
    device.close()
}
