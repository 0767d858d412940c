import StandInServers
import XCTest

@testable import ApolloRecovery

/// A row of the table by which every host is tested.
private struct AddressCase: Decodable {
    let name: String
    let own: String
    let address: String
    let lookups: [String: [String]]?
    let proxied: Bool?
    let verdict: String
}

final class AddressTests: XCTestCase {
    func testEveryAddressOfTheSharedTableGetsItsVerdict() async throws {
        let table: URL = URL(fileURLWithPath: #filePath)
            .appending(path: "../../../../../cli/tests/system/carriers/addresses.json").standardized
        let cases: [AddressCase] = try JSONDecoder().decode([AddressCase].self, from: Data(contentsOf: table))
        same(Set(cases.map(\.verdict)), ["sent", "refused", "unreachable"])
        let folder: URL = try temporaryFolder(for: self)
        for row in cases {
            let internet: Internet = Internet(answers: row.lookups ?? [:], isProxied: row.proxied == true)
            let alice: Resident = try await Resident("Alice", on: row.own, of: internet, in: folder)
            let bob: Resident = try await Resident("Bob", on: row.address, of: internet, in: folder)
            try await alice.add(bob)
            try await alice.sync()

            let elsewhere: Set<String> = Set(internet.requests.map(\.server)).subtracting([row.own])
            XCTAssertEqual(elsewhere, row.verdict == "sent" ? [row.address] : [], row.name)
            let problems: [String: [ServerProblem]] = [
                "sent": [], "refused": [.addressRefused], "unreachable": [.unreachable],
            ]
            let troubles: [ServerTrouble] = try await alice.servers.troubles
            XCTAssertEqual(troubles.map(\.problem), problems[row.verdict], row.name)
            // Behind a proxy the resolver is only asked whether there is one.
            if row.proxied != true {
                XCTAssertEqual(internet.lookups.filter { row.lookups?[$0] == nil }, [], row.name)
            }
            for resident in [alice, bob] { await resident.device.close() }
        }
    }

    /// These are numbers, for which the system asks nobody.
    func testTheSystemsResolverWritesBothKindsOfAddress() async throws {
        for address in ["127.0.0.1", "::1"] {
            same(try await Resolver.system.lookUp(address), .found(addresses: [address]))
        }
    }

    func testALookupThatHangsEndsInTimeOrWhenCancelled() async throws {
        let (gate, asked) = (DispatchSemaphore(value: 0), expectation(description: "both are asked"))
        asked.expectedFulfillmentCount = 2
        defer { for _ in 0..<2 { gate.signal() } }
        let stuck: @Sendable (String) -> NativeNtfyInput = { _ in
            asked.fulfill()
            gate.wait()
            return .proxied
        }
        same(
            try await Resolver(patience: .milliseconds(50), ask: stuck).lookUp("a.invalid"),
            .found(addresses: []))
        let patient: Task<NativeNtfyInput, any Error> = Task {
            try await Resolver(patience: .seconds(120), ask: stuck).lookUp("b.invalid")
        }
        await fulfillment(of: [asked], timeout: 60)
        patient.cancel()
        let result: Result<NativeNtfyInput, any Error> = await patient.result
        XCTAssertThrowsError(try result.get()) { XCTAssert($0 is CancellationError) }
    }
}
