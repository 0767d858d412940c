import ApolloRecovery
import ApolloRecoveryTesting
import StandInServers
import XCTest

/// Runs the code of docs/ios-core.md.
final class GuideTests: XCTestCase {
    private let server: String = "https://ntfy.example.org"

    func testItWorksWithOneContactAndAgainWithMore() async throws {
        let (world, home, key) = try (Simulation(), temporaryFolder(for: self), generateStoreKey())
        var friends: [ApolloDevice] = []
        for number in 0..<4 { friends.append(try await world.newPhone("Friend \(number)")) }
        for count in [1, 1, 4, 4] {
            let device = try await openDevice(in: home, storeKey: key, name: "Alice", server: server)
            var choices: [Int64: Bool] = [:]
            for friend in friends.prefix(count) {
                _ = try await addCard(device.card.link, to: friend) { _ in false }
                choices[try await addCard(friend.card.link, to: device) { _ in false }] = true
            }
            try await saveVault("Savings", secret: secret, on: device)
            same(try await chooseTrustees(on: device, book: [], history: [], choices: choices), count > 1)
            await world.setOnline(device, true)
            try await world.settle()
            same(try await device.status().backup, count > 1 ? .complete : .needsTrustees)
            same(try await device.contacts().count, count)
            same(try await device.status().vaults.map(\.protection), [.postQuantum])
            await device.close()
        }
    }

    func testTheTrusteesAreThePeopleWhomTheBookMarks() async throws {
        let circle = try await Circle(friends: 6)
        // The book's order is not that of the ids, so an index taken for an id would pick others.
        let book = try await circle.alice.contacts().reversed().enumerated().map { index, contact in
            AddressBookEntry(
                reference: contact.name, name: contact.name, number: "", kind: .person,
                isFavourite: index < 4, contact: contact.id)
        }
        same(try await chooseTrustees(on: circle.alice, book: book, history: [], choices: [:]), true)
        same(
            try await circle.alice.contacts().filter(\.isTrustee).map(\.name), (2...5).map { "Friend \($0)" })
    }

    func testAKnownNameLeadsToARequestThatTheCodeConfirms() async throws {
        let world = try Simulation()
        let (friend, new) = try await world.bobAndNewPhone()
        let (bob, alice) = (friend.phone, try await friend.phone.contacts()[0].id)
        let id = try await addCard(bob.card.link, to: new) { _ in false }
        same(try await nextToCall(on: new, book: [])?.contact, id)
        for _ in 0..<2 { same(try await addCard(new.card.link, to: bob) { _ in true }, alice) }
        try await world.settle()
        same(try await nextToCall(on: new, book: []), nil)
        let request = try await bob.status().requests[0]
        same(try await confirmCall(request, typed: "123", on: bob), false)
        same(try await confirmCall(request, typed: codeToReadOut(to: id, on: new) ?? "", on: bob), true)
        let namesake = try await world.newPhone("Alice")
        same(try await addCard(namesake.card.link, to: bob) { _ in false } == alice, false)
        same(try await bob.status().advice, [])
    }

    func testALaterStartKeepsTheUsersChoiceOfChannel() async throws {
        let (home, key) = try (temporaryFolder(for: self), generateStoreKey())
        for expected: ChannelPolicy in [.postQuantumOnly, .compatible] {
            let device: ApolloDevice = try await openDevice(
                in: home, storeKey: key, name: "Alice", server: server)
            same(try await device.status().channelPolicy, expected)
            try await device.setChannelPolicy(.compatible)
            await device.close()
        }
    }

    func testTheHostNotifiesOfAnImpostorAndCarriesOutTheAnswer() async throws {
        let (world, screen) = (try Simulation(), Screen())
        let alice: ApolloDevice = try await world.impersonatedPhone()
        let host: RecoveryHost = RecoveryHost(device: alice, carrier: world.carrier, app: screen)
        same(try await host.runInBackground() != nil, true)
        let posted: [AttentionItem] = await screen.posted
        same(posted.map(\.text), ["Someone claims to be you."])

        let foreground: Task<Void, any Error> = Task { try await host.runInForeground() }
        try await host.answer(posted[0], with: .object)
        for _ in 0..<6000 where await screen.overview?.attention.map(\.needsUser) != [false] {
            try await Task.sleep(for: .milliseconds(10))
        }
        foreground.cancel()
        try await foreground.value
        same(await screen.overview?.attention.map(\.needsUser), [false])
        same(await screen.withdrawn, [posted[0].id])

        try await saveVault("Savings", secret: secret, on: alice)
        let item: AttentionItem = try await alice.overview().attention[0]
        try await host.answer(item, with: item.actions[0])
        same(await screen.opened, [.chooseTrustees])
        await world.close()
    }

    func testAnInvitationsAddressGetsThroughAlsoForALinkedCard() async throws {
        let (home, internet) = (try temporaryFolder(for: self), Internet())
        let alice: ApolloDevice = try await openDevice(
            in: home, storeKey: generateStoreKey(), name: "Alice", server: server)
        same(try await parseCard(link: alice.invitation()).server, server)
        let bob: Resident = try await Resident("Bob", on: "https://bob.example.org", of: internet, in: home)
        for (text, known) in [(alice.card.link, nil), (try await alice.invitation(), server)] {
            _ = try await addCard(text, to: bob.device) { _ in false }
            same(try await bob.device.contacts().map(\.server), [known])
        }
    }

    func testTheRehearsalRecovers() async throws {
        same(try await rehearse(secret: secret), secret)
    }
}
