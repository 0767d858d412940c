import ApolloRecovery
import StandInServers
import XCTest

private func server(_ name: String) -> String { "https://\(name.lowercased()).example.org" }

final class ServersTests: XCTestCase {
    private let internet: Internet = Internet()
    private let clock: FastClock = FastClock()

    private func resident(_ name: String, on host: String? = nil, token: String? = nil) async throws
        -> Resident
    {
        try await Resident(
            name, on: server(host ?? name), token: token, of: internet, in: temporaryFolder(for: self),
            clock: clock.now)
    }

    private func residents(_ names: [String]) async throws -> [Resident] {
        var all: [Resident] = []
        for name in names { all.append(try await resident(name)) }
        return all
    }

    private func sends(to name: String) -> Int {
        internet.requests.filter { $0.isSend && $0.server == server(name) }.count
    }

    /// Alice has heard from Bob that another phone claims to be her. Carol's server hangs from now on.
    private func claim() async throws -> (alice: Resident, bob: Resident, cardId: String) {
        let (alice, friends) = try await (resident("Alice"), residents(["Bob", "Carol"]))
        try await alice.connect(with: friends)
        let (bob, impostor) = (friends[0], try await resident("Alice", on: "thief"))
        try await bob.device.linkCard(impostor.device.invitation(), to: bob.device.contacts()[0].id)
        try await [bob, alice].settle()
        internet.set(server("Carol"), .hanging)
        return (alice, bob, impostor.device.card.id)
    }

    func testTheSettingsAreShownAndChecked() async throws {
        let alice: Resident = try await resident("Alice")
        let (device, servers) = (alice.device, try await alice.servers)
        same(try await device.status().channelPolicy, .postQuantumOnly)
        same(
            servers,
            Servers(
                own: server("Alice"), allowsOthers: true, invitation: try await device.invitation(),
                waitLength: 3 * 86_400))
        same(try parseCard(link: servers.invitation).server, server("Alice"))
        try await device.setWait(seconds: 14 * 86_400)
        for wrong in [-1, .nan, .infinity, 14 * 86_400 + 1] as [TimeInterval] {
            await fails("InvalidInput") { try await device.setWait(seconds: wrong) }
        }
        same(try await alice.servers.waitLength, 14 * 86_400)
        await fails("InvalidInput") { try await device.setServer("ftp://example.org") }
        await fails("NotFound") { try await device.giveUpServer(server("Bob")) }
        try await device.setOtherServers(allowed: false)
        same(try await device.invitation(), device.card.link)
    }

    func testATokenReachesOnlyItsOwnServerAlsoAFormerOne() async throws {
        var alice: Resident = try await resident("Alice", on: "first", token: "tk_first")
        let bob: Resident = try await resident("Bob")
        try await alice.connect(with: [bob])
        try alice.move(to: server("second"), token: "tk_second")
        let start: Int = internet.requests.count
        try await alice.sync()
        let pairs: [[String?]] = internet.requests[start...].map { [$0.server, $0.authorization] }
        same(
            Set(pairs),
            [
                [server("first"), "Bearer tk_first"], [server("second"), "Bearer tk_second"],
                [server("Bob"), nil],
            ])
        try await [bob, alice].settle()
        same(try await bob.device.contacts().map(\.server), [server("second")])
        let all: [[String]] = internet.requests.compactMap { request in
            request.authorization.map { [request.server, $0] }
        }
        same(Set(all), [[server("first"), "Bearer tk_first"], [server("second"), "Bearer tk_second"]])

        same(try await alice.servers.former.map(\.server), [server("first")])
        try await alice.device.giveUpServer(server("first"))
        let end: Int = internet.requests.count
        try await alice.sync()
        same(Set(internet.requests[end...].filter { !$0.isSend }.map(\.server)), [server("second")])
    }

    func testWhatLiesOnAFormerServerIsReadOnce() async throws {
        var alice: Resident = try await resident("Alice", on: "first")
        let (bob, carol) = try await (resident("Bob"), resident("Carol"))
        try await alice.connect(with: [bob])
        try await carol.add(alice)
        try alice.move(to: server("second"))
        try await [alice, bob].settle()
        try await carol.sync()
        same(try await alice.sync().received, 1)
        same(try await alice.device.status().requests.map(\.card.name), ["Carol"])
        same(try await alice.sync().received, 0)
    }

    func testOnlyAFailureOfTheOwnServerIsThrown() async throws {
        let (alice, bob) = try await (resident("Alice"), resident("Bob"))
        let id: Int64 = try await alice.add(bob)
        internet.set(server("Bob"), .answering(status: 403))
        try await alice.sync()
        let status: DeviceStatus = try await alice.device.status()
        same(status.delivery.fault, nil)
        same(status.servers.troubles.map(\.problem), [.closed])
        same(status.servers.troubles.map(\.contacts), [[id]])

        internet.set(server("Alice"), .broken(.serverCertificateUntrusted))
        do {
            try await alice.sync()
            XCTFail("no error")
        } catch let error as URLError {
            same(error.code, .serverCertificateUntrusted)
        }
        try await same(alice.device.status().delivery.fault, .untrustedCertificate)
    }

    func testAServerThatHangsHoldsUpNoRound() async throws {
        let (alice, friends) = try await (resident("Alice"), residents(["Bob", "Carol", "Dave"]))
        try await alice.connect(with: friends)
        internet.set(server("Bob"), .hanging)
        try await alice.device.addVault(Vault(label: "wallet", location: "", secret: secret))
        try await alice.device.setPlan(
            TrusteePlan(trustees: alice.device.contacts().map(\.id), thresholdPercent: 100, scheme: .mlss))
        let before: [Int] = ["Bob", "Carol", "Dave"].map(sends)
        let syncing: Task<SyncResult, any Error> = Task { try await alice.sync() }
        try await eventually {
            zip(["Bob", "Carol", "Dave"].map(sends), before).allSatisfy(>) && internet.openRequests == 1
        }
        for friend in friends[1...] { same(try await friend.sync().received, 1) }

        syncing.cancel()
        let result: Result<SyncResult, any Error> = await syncing.result
        XCTAssertThrowsError(try result.get()) { XCTAssert($0 is CancellationError) }
        same(internet.openRequests, 0)
        internet.set(server("Bob"), .working)
        let sent: [Int] = ["Carol", "Dave"].map(sends)
        try await alice.sync()
        same(["Carol", "Dave"].map(sends), sent)
        same(try await friends[0].sync().received, 1)
    }

    /// Runs `work` during a sync that finds Carol's server and `count` more hanging.
    private func duringSync(of alice: Resident, hanging count: Int, _ work: () async throws -> Void)
        async throws
    {
        let crowd: [String] = (0..<count).map { "Silent\($0)" }
        for name in crowd {
            internet.set(server(name), .hanging)
            try await alice.add(resident(name))
        }
        let syncing: Task<SyncResult, any Error> = Task { try await alice.sync() }
        try await eventually { internet.openRequests >= 12 }
        try await work()
        for name in crowd + ["Carol"] { internet.set(server(name), .working) }
        syncing.cancel()
        _ = await syncing.result
        same(internet.openRequests, 0)
    }

    func testAnObjectionLeavesDuringASyncThatHangs() async throws {
        let (alice, bob, cardId) = try await claim()
        try await duringSync(of: alice, hanging: 20) {
            let before: Int = sends(to: "Bob")
            try await alice.device.objectTo(cardId: cardId)
            try await eventually(within: .seconds(10)) { sends(to: "Bob") > before }
            try await bob.sync()
            same(try await bob.device.status().requests.map(\.state), [.objected])
        }
    }

    func testAtMost24RequestsAreOpenHoweverManyServersHang() async throws {
        let (alice, _, cardId) = try await claim()
        try await duringSync(of: alice, hanging: 30) {
            try await alice.device.objectTo(cardId: cardId)
            try await eventually { internet.openRequests >= 24 }
        }
        same(internet.mostOpenRequests, 24)
    }

    func testACancelledSyncStillSendsAnObjectionToEachServer() async throws {
        let (alice, bob, cardId) = try await claim()
        try await alice.device.objectTo(cardId: cardId)
        let before: Int = sends(to: "Carol")
        let syncing: Task<SyncResult, any Error> = Task { try await alice.sync() }
        try await eventually { sends(to: "Carol") > before }
        internet.set(server("Carol"), .working)
        syncing.cancel()
        _ = await syncing.result
        same(sends(to: "Carol"), before + 2)
        try await bob.sync()
        same(try await bob.device.status().requests.map(\.state), [.objected])
    }

    func testAnUnfinishedSyncSaysSoAndKeepSyncingGoesOnAtOnce() async throws {
        let alice: Resident = try await resident("Alice")
        let names: [String] = (0..<30).map { "Slow\($0)" }
        for name in names { try await alice.add(resident(name)) }
        internet.onRequest { [clock] in if $0.isSend { clock.skip(days: 61 / 86_400) } }
        same(try await alice.sync().isUnfinished, true)
        let syncing: Task<Void, Never> = Task {
            await alice.device.keepSyncing(over: alice.carrier, interval: .seconds(3600))
        }
        try await eventually { names.allSatisfy { sends(to: $0) > 0 } }
        syncing.cancel()
        await syncing.value
    }
}
