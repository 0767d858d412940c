#if os(iOS)
import SwiftUI

@available(iOS 17, macOS 14, *)
struct LinkView: View {
    @State var model: LinkModel

    var body: some View {
        List {
            ForEach(model.warnings, id: \.self) { Banner(row: $0) }
            Banner(row: model.banner)
            if let damage = model.damage { RowLabel(row: damage) }
            Choices(choices: model.relocations)
            if model.isUsable {
                if let call = model.call { Link(call.title, destination: call.link) }
                Section {
                    if let owner = model.likelyOwner { button(for: owner) }
                    if let label = model.newContactLabel { AsyncButton(label) { await model.addAsNew() } }
                    if model.canIgnore {
                        AsyncButton(localized("request.ignoreThisCard")) { await model.ignore() }
                    }
                }
                Section(localized("request.someoneInYourContacts")) {
                    ForEach(model.owners) { button(for: $0) }
                }
            }
        }
        .navigationTitle(localized("request.whoIsThis"))
        .task { await model.load() }
        .searchable(text: $model.query, prompt: localized("common.nameOrNumber"))
    }

    private func button(for owner: LinkModel.Owner) -> some View {
        Button {
            Task { await model.link(to: owner) }
        } label: {
            RowLabel(row: owner.row)
        }
    }
}

@available(iOS 17, macOS 14, *)
struct RequestView: View {
    @State var model: RequestModel

    var body: some View {
        Present(model.title) { title in
            List {
                if !model.banners.isEmpty {
                    Section { ForEach(model.banners, id: \.self) { Banner(row: $0) } }
                }
                if model.isSuspect { Section { Choices(choices: model.refusals) }.bold() }
                if model.offersCall { byCall(title) }
                if model.offersMeeting { inPerson }
                if !model.isSuspect {
                    Section {
                        if let releases = model.releases { RowLabel(row: releases) }
                        Choices(choices: model.refusals)
                    }
                }
            }
            .navigationTitle(model.offersCall ? localized("request.aNewPhone") : title)
            .navigationBarTitleDisplayMode(.inline)
            .scrollDismissesKeyboard(.interactively)
        }
    }

    /// One section, so that all of it fits on the first screenful.
    private func byCall(_ title: String) -> some View {
        Section {
            TitleAndDetail(title: title, detail: model.introduction).fontWeight(.semibold)
                .accessibilityAddTraits(.isHeader)
            if let call = model.call { Link(call.title, destination: call.link) }
            Toggle(model.calledLabel, isOn: $model.hasCalled)
            codeField(model.codeLabel)
            if !model.isTogether { problem }
            AsyncButton(localized("request.approve")) { await model.approveByCode() }.disabled(
                !model.canApproveByCode)
        } footer: {
            Text(model.callHelp)
        }
    }

    @ViewBuilder private var problem: some View {
        if let problem = model.problem { Text(problem).foregroundStyle(Color.red) }
    }

    private var inPerson: some View {
        Section {
            Toggle(model.togetherLabel, isOn: $model.isTogether)
            if model.isTogether {
                if model.takesDigitsAtMeeting {
                    codeField(localized("request.fortyDigitsSafetyCode"))
                } else if !model.wasScanned {
                    ScanButton(
                        title: localized("request.scanCardScreen"),
                        remedy: localized("request.allowSettingsApprovePhone"),
                        onUnavailable: { model.cameraFailed() }, onScan: { model.scanned($0) })
                }
                problem
                Choices(choices: model.cameraChoices)
                AsyncButton(localized("common.approveInPerson")) { await model.approveInPerson() }
                    .disabled(!model.canApproveInPerson)
            }
        } header: {
            Text(localized("request.faceToFace"))
        } footer: {
            Text(model.meetingHelp)
        }
    }

    /// Not marked as a one-time code, which iOS would offer to fill in from a thief's message.
    private func codeField(_ label: String) -> some View {
        TextField(label, text: $model.code, axis: .vertical).keyboardType(.asciiCapableNumberPad)
            .font(.body.monospaced()).accessibilityLabel(label)
    }
}

@available(iOS 17, macOS 14, *)
struct ClaimView: View {
    let model: AlertModel

    var body: some View {
        List {
            Section {
                Banner(row: model.banner)
            } footer: {
                Text(model.advice)
            }
            Choices(choices: model.choices)
        }
        .navigationTitle(localized("request.isThisYou"))
    }
}
#endif
