package apollo.recovery

import apollo.recovery.testing.Simulation
import java.time.Duration
import kotlin.test.Test
import kotlin.test.assertEquals
import kotlin.test.assertFailsWith
import kotlin.test.assertIs
import kotlin.test.assertTrue
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeout

internal class ServersTest : ServersWorld() {
    private fun LoopbackNtfy.tokens(): Set<String?> = requests.map { it.headers["authorization"] }.toSet()

    /** Someone claims to be Alice, and Alice hears of it. Returns the claim's card. */
    private suspend fun claim(impostor: ApolloDevice, holder: User, alice: User): String {
        holder.device.linkCard(holder.device.contacts().single().id, impostor.card.link)
        syncAll(holder, alice)
        return alice.device.status().alerts.single().cardId
    }

    /** A sync looks for new warnings once a second, so the clock must run. */
    private suspend fun Simulation.inRealTime(test: suspend CoroutineScope.() -> Unit): Unit =
        coroutineScope {
            val ticking = launch {
                while (true) {
                    delay(100)
                    clock.advance(Duration.ofMillis(100))
                }
            }
            coroutineScope(test)
            ticking.cancel()
        }

    @Test
    fun theSettingsShowInTheStatusAndInTheInvitation() = withWorld {
        val (home, alice) = server().address.let { it to user("Alice", it).device }
        assertEquals(home to Duration.ofDays(3), alice.status().servers.run { own to waitLength })
        assertEquals(home, parseCard(alice.invitation()).server)
        alice.setWait(Duration.ofDays(14))
        assertFailsWith<ApolloException.InvalidInput> { alice.setWait(Duration.ofDays(15)) }
        alice.setOtherServers(false)
        assertEquals(false to Duration.ofDays(14), alice.status().servers.run { allowsOthers to waitLength })
        assertEquals(alice.card.link, alice.invitation())
    }

    @Test
    fun aTokenReachesOnlyItsOwnServerAlsoAFormerOne() = withWorld {
        val (first, second, bobs) = List(3) { server() }
        val (alice, bob) = user("Alice", first.address, "tk_first") to user("Bob", bobs.address)
        connect(alice, bob)
        alice.carrier = carrier(second.address, "tk_second")
        first.requests.clear()
        syncAll(alice, bob)
        assertEquals(second.address, bob.device.contacts().single().server)
        val polls = first.requests.filter { it.line.startsWith("GET") }
        assertEquals(setOf("Bearer tk_first"), polls.map { it.headers["authorization"] }.toSet())
        assertEquals(setOf("Bearer tk_first"), first.tokens() - null)
        assertEquals(setOf("Bearer tk_second", null), second.tokens())
        assertEquals(setOf(null), bobs.tokens())

        first.close()
        alice.sync()
        assertTrue(alice.device.status().servers.former.single().isUnread)
        alice.device.giveUpServer(first.address)
        assertEquals(emptyList(), alice.device.status().servers.former)
    }

    @Test
    fun aServerThatHangsHoldsUpNeitherARoundNorAnObjection() = withWorld {
        val hanging = server()
        val (alice, bob, carol) = listOf("Alice", "Bob", "Carol").map { user(it, server().address) }
        val ids = connect(alice, user("Dave", hanging.address), bob, carol)
        val claim = claim(newPhone("Alice"), bob, alice)
        hanging.hang()
        hanging.requests.clear()
        alice.device.addSecret("wallet", "", SECRET)
        alice.device.setPlan(TrusteePlan(ids.drop(1), 100, Scheme.SINGLE_LAYER))
        inRealTime {
            val sync = launch { alice.sync() }
            for (friend in listOf(bob, carol)) {
                soon {
                    friend.sync()
                    friend.device.contacts().single().devices.any { it.generationsHeld > 0 }
                }
            }
            soon { hanging.requests.isNotEmpty() }
            alice.device.objectTo(claim)
            soon {
                bob.sync()
                bob.device.status().requests.single().state == RequestState.Objected
            }
            assertTrue(sync.isActive)
            hanging.close()
        }
        assertEquals(listOf(ServerProblem.UNREACHABLE), alice.problems())
        assertEquals(null, alice.device.status().delivery.fault)
    }

    @Test
    fun aCancelledSyncLeavesSocketsThatAreStuck() = withWorld {
        val (home, bobs) = server() to server()
        val alice = user("Alice", home.address).apply { add(user("Bob", bobs.address)) }
        for (stuck in listOf(bobs, home)) {
            stuck.hang()
            stuck.requests.clear()
            coroutineScope {
                val sync = launch { alice.sync() }
                soon { stuck.requests.isNotEmpty() }
                withTimeout(5_000) { sync.cancelAndJoin() }
            }
        }
        assertEquals(null, alice.device.status().delivery.fault)
    }

    @Test
    fun aCancelledSyncStillSendsAnObjectionThoughItsOwnServerHangs() = withWorld {
        val home = server()
        val (alice, bob) = user("Alice", home.address) to user("Bob", server().address)
        connect(alice, bob)
        val claim = claim(newPhone("Alice"), bob, alice)
        home.hang()
        home.requests.clear()
        inRealTime {
            val sync = launch { alice.sync() }
            soon { home.requests.isNotEmpty() }
            alice.device.objectTo(claim)
            sync.cancel()
            soon { home.requests.size > 1 }
            // The flows tell of it while the sync still waits.
            withTimeout(10_000) {
                alice.device.overviews.first { it.attention.none { it.kind == AttentionKind.WarningUnsent } }
            }
            home.close()
        }
        bob.sync()
        assertEquals(RequestState.Objected, bob.device.status().requests.single().state)
    }

    @Test
    fun aSyncThatRunsOutOfTimeSaysSoAndKeepSyncingGoesOnAtOnce() = withWorld {
        val slow = server()
        val alice = user("Alice", server().address)
        repeat(4) { alice.add(user("Friend $it", slow.address)) }
        slow.answer = { client, request ->
            clock.advance(Duration.ofSeconds(61))
            client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n${slow.bodyFor(request)}".toByteArray())
        }
        assertTrue(alice.sync().isUnfinished)
        coroutineScope {
            val syncing = launch { alice.device.keepSyncing(alice.carrier, Duration.ofHours(1)) }
            soon { slow.requests.map { it.topic }.toSet().size == 4 }
            syncing.cancel()
        }
    }

    @Test
    fun aDeviceThatIsClosedDuringASyncSaysSo() = withWorld {
        val bobs = server().apply { hang() }
        val alice = user("Alice", server().address).apply { add(user("Bob", bobs.address)) }
        coroutineScope {
            launch { assertIs<ApolloException.Closed>(runCatching { alice.sync() }.exceptionOrNull()) }
            soon { bobs.requests.isNotEmpty() }
            alice.device.close()
        }
    }
}
