// A device that scripts drive: `HOME SERVER` and then commands, each with its arguments.
// `move-in` comes first.

import ApolloRecovery
import Foundation

func run(_ arguments: [String]) async throws {
    var words = arguments[...]
    let home = URL(fileURLWithPath: words.removeFirst())
    try FileManager.default.createDirectory(at: home, withIntermediateDirectories: true)
    let server = words.removeFirst()
    let carrier = try NtfyCarrier(server: server, cursorFile: home.appending(path: "cursor"))
    let (file, key) = (home.appending(path: "device.sqlite"), Data(repeating: 7, count: 32))
    let device: ApolloDevice
    if words.first == "move-in" {
        words.removeFirst()
        let archive = URL(fileURLWithPath: words.removeFirst())
        let moveKey = try MoveKey.parse(text: String(contentsOfFile: words.removeFirst(), encoding: .utf8))
        device = try await .importArchive(at: file, storeKey: key, from: archive, moveKey: moveKey)
    } else if FileManager.default.fileExists(atPath: file.path) {
        device = try await .open(at: file, storeKey: key)
    } else {
        device = try await .create(at: file, storeKey: key, name: home.lastPathComponent)
    }
    while let command = words.popFirst() {
        switch command {
        case "card":
            print(device.card.link)
        case "recommended":
            try await device.useRecommendedSettings()
            try await device.setServer(server)
        case "invitation":
            print(try await device.invitation())
        case "add":
            let card = try parseCard(link: words.removeFirst())
            try await device.addContact(NewContact(name: card.name, cardLink: card.invitation ?? card.link))
        case "approve":
            let (name, card) = (words.removeFirst(), try parseCard(link: words.removeFirst()))
            let contact = try await device.contacts().first { $0.name == name }?.id ?? 0
            try await device.linkCard(card.invitation ?? card.link, to: contact)
            try await device.approve(cardId: card.id, .inPerson)
        case "back-up":
            try await device.addVault(
                Vault(label: "wallet", location: "", secret: Data(words.removeFirst().utf8)))
            let everyone = try await device.contacts().map(\.id)
            try await device.setPlan(
                TrusteePlan(trustees: everyone, thresholdPercent: 100, scheme: .singleLayer))
        case "sync":
            try await device.sync(over: carrier)
        case "found":
            for found in try await device.status().found {
                print(String(decoding: try await device.foundVault(found.id).revealSecret(), as: UTF8.self))
            }
        case "vault":
            print(String(decoding: try await device.vault("wallet").revealSecret(), as: UTF8.self))
        case "retired":
            print(try await device.status().retired != nil)
        case "move-out":
            let moveKey = try await device.exportArchive(to: URL(fileURLWithPath: words.removeFirst()))
            try moveKey.expose().write(toFile: words.removeFirst(), atomically: true, encoding: .utf8)
        case "time":
            print(
                try await medianMicroseconds(receiving: URL(fileURLWithPath: words.removeFirst()), on: device)
            )
        default:
            fatalError("unknown command \(command)")
        }
    }
    await device.close()
}

func medianMicroseconds(receiving folder: URL, on device: ApolloDevice) async throws -> Int {
    var times: [Duration] = []
    for name in try FileManager.default.contentsOfDirectory(atPath: folder.path).sorted() {
        let message = try Data(contentsOf: folder.appending(path: name))
        let start = ContinuousClock.now
        let isAccepted = try await device.receive(message)
        times.append(start.duration(to: .now))
        precondition(isAccepted)
    }
    let warm = times.dropFirst(times.count / 2).sorted()
    return Int(warm[warm.count / 2] / .microseconds(1))
}

if CommandLine.arguments[1] == "sync-all" {
    try await syncAll(Array(CommandLine.arguments.dropFirst(2)))
} else {
    try await run(Array(CommandLine.arguments.dropFirst()))
}
