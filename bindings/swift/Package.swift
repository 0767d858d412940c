// swift-tools-version: 6.0
import PackageDescription

// scripts/package-ios makes the XCFramework. On Linux, scripts/test-swift gives the linker the
// library that cargo has built.
#if os(Linux)
    let native: Target = .systemLibrary(name: "ApolloRecoveryFFI")
#else
    let native: Target = .binaryTarget(name: "ApolloRecoveryFFI", path: "ApolloRecoveryFFI.xcframework")
#endif

let package: Package = Package(
    name: "ApolloRecovery",
    defaultLocalization: "en",
    platforms: [.iOS(.v16), .macOS(.v13)],
    products: [
        .library(name: "ApolloRecovery", targets: ["ApolloRecovery"]),
        .library(name: "ApolloRecoveryUI", targets: ["ApolloRecoveryUI"]),
        .library(name: "ApolloRecoveryTesting", targets: ["ApolloRecoveryTesting"]),
    ],
    targets: [
        native,
        .target(
            name: "ApolloRecovery", dependencies: ["ApolloRecoveryFFI"],
            resources: [.copy("PrivacyInfo.xcprivacy")]),
        // Its practice mode runs on the simulated contacts.
        .target(
            name: "ApolloRecoveryUI", dependencies: ["ApolloRecovery", "ApolloRecoveryTesting"],
            resources: [.process("Resources")]),
        .target(name: "ApolloRecoveryTesting", dependencies: ["ApolloRecovery"]),
        .executableTarget(name: "Peer", dependencies: ["ApolloRecovery"]),
        // It has no tests, but needs the library's internals.
        .testTarget(name: "StandInServers", dependencies: ["ApolloRecovery"]),
        .testTarget(
            name: "ApolloRecoveryTests",
            dependencies: ["ApolloRecovery", "ApolloRecoveryTesting", "StandInServers"]),
        .testTarget(name: "ApolloRecoveryUITests", dependencies: ["ApolloRecoveryUI", "StandInServers"]),
    ]
)
