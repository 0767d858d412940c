//! More than one history of a card: files that are put back, and moves.

use super::knowledge::Knowledge;
use super::truth::Held;
use super::*;

/// A phone's state, with what it had been told by then.
type Saved<T> = (T, Knowledge);
type Archive = Saved<(Vec<u8>, MoveKey)>;

/// One card, on one phone or more.
pub struct Copies {
    pub card: CardId,
    /// The phone that is meant to be live.
    pub phone: Phone,
    /// How many moves lie behind that phone.
    moves: u32,
    /// The other phones, each with what it held that did reach the next one.
    pub others: Vec<(Phone, Vec<Held>)>,
    /// An earlier copy of that phone's file.
    pub file: Option<Saved<Vec<u8>>>,
    /// The first archive, and how many moves lay behind it.
    archive: Option<(Archive, u32)>,
}

impl Copies {
    pub fn new(net: &Network, phone: Phone) -> Self {
        let card = net.peer(phone).card().id();
        Self { card, phone, moves: 0, others: Vec::new(), file: None, archive: None }
    }

    pub fn phones(&self) -> impl Iterator<Item = Phone> {
        self.others.iter().map(|&(phone, _)| phone).chain([self.phone])
    }

    pub fn moved_to(&mut self, new: Phone, carried: Vec<Held>) {
        self.others.push((std::mem::replace(&mut self.phone, new), carried));
        (self.moves, self.file) = (self.moves + 1, None);
    }
}

impl Life {
    fn first_who(&self, has: impl Fn(&Copies) -> bool) -> Option<usize> {
        self.people.iter().position(|person| !person.is_gone && has(&person.copies))
    }

    pub fn copy_file(&mut self, phone: Phone) -> Saved<Vec<u8>> {
        (self.net.copy_file(phone).unwrap(), self.knowledge(phone).clone())
    }

    fn export(&mut self, phone: Phone) -> Archive {
        (self.net.export(phone).unwrap(), self.knowledge(phone).clone())
    }

    pub fn put_back(&mut self, person: usize, friend: usize) {
        let person = self.first_who(|copies| copies.file.is_some()).unwrap_or(person);
        let phone = self.phone(person);
        let Some(file) = self.people[person].copies.file.take() else {
            self.people[person].copies.file = Some(self.copy_file(phone));
            self.change_secret(person);
            self.change_secret(friend);
            if self.chance(0.5) {
                self.sync(2);
                self.check();
                self.put_back(person, friend);
            }
            return;
        };
        let with_server = self.has_servers && self.chance(0.5);
        self.restart_from(person, file, with_server);
    }

    /// The host's setting of its server may be part of the copy.
    pub fn restart_from(
        &mut self,
        person: usize,
        (file, knowledge): Saved<Vec<u8>>,
        with_server: bool,
    ) {
        let phone = self.phone(person);
        self.end_watches(phone);
        self.heard.retain(|&(listener, _)| listener != phone);
        if self.people[person].secret.is_some() {
            self.note(OwnerPutBack);
        }
        if !self.held_on(phone).is_empty() {
            self.note(HolderPutBack);
        }
        self.excuse_what_is_lost(person, |life| life.net.put_back(phone, &file).unwrap());
        let server = knowledge.home.filter(|&it| it != self.net.server_of(phone));
        *self.knowledge(phone) = knowledge;
        if let Some(server) = server.filter(|_| with_server) {
            self.set_server(phone, server);
            self.note(ServerPutBack);
        }
        self.excuse_lost_pins(person);
        self.go_back_in_time(person);
    }

    pub fn move_or_import_again(&mut self, person: usize, friend: usize) {
        match self.first_who(|copies| copies.archive.is_some()) {
            Some(person) if self.chance(0.3) => self.import_again(person),
            _ => {
                if self.chance(0.3) {
                    let owner = self.pick(&[person, friend]);
                    self.change_secret(owner);
                    self.run_a_little();
                }
                let missed = self.pick(&[person, friend]);
                let missed = self.chance(0.2).then_some(missed);
                self.move_person(person, missed);
            }
        }
    }

    /// With `missed`, the archive is imported months late, and that person sets a secret meanwhile.
    pub fn move_person(&mut self, person: usize, missed: Option<usize>) {
        if !self.has_updated(person) || self.people[person].is_gone {
            return;
        }
        let old = self.phone(person);
        self.note_circumstances(person);
        let archive = self.export(old);
        if let Some(owner) = missed {
            self.change_secret(owner);
            self.sync(1);
            self.sleep(60 * DAY..300 * DAY);
            self.note(ImportedMonthsLate);
        }
        self.check();
        let mut settled = self.settled_cards();
        let new = self.import(&archive);
        let copies = &mut self.people[person].copies;
        copies.archive.get_or_insert((archive, copies.moves));
        if missed.is_none() {
            self.carry_watches(old, new);
            let own = settled.iter().filter(|(phone, _)| *phone == old);
            settled.extend(own.map(|&(_, card)| (new, card)).collect::<Vec<_>>());
        }
        self.take_in_hand(person, new, missed.is_some());
        self.sync(1);
        self.check_no_request(person, &settled);
        if others(person).any(|friend| !self.has_updated(friend)) {
            self.note(OldHolderSawMove);
        }
    }

    fn import(&mut self, (archive, knowledge): &Archive) -> Phone {
        self.read_traffic();
        // Of two imports in one second, chance would pick the live one.
        self.net.sleep(1);
        let phone = self.net.import(archive).unwrap();
        *self.knowledge(phone) = knowledge.clone();
        phone
    }

    fn take_in_hand(&mut self, person: usize, new: Phone, is_stale: bool) {
        let (old, carried) = (self.phone(person), self.held_on(new));
        if self.people[person].secret.is_some() {
            self.note(OwnerMoved);
        }
        if !carried.is_empty() {
            self.note(HolderMoved);
        }
        let mover = &mut self.people[person];
        mover.copies.moved_to(new, carried);
        // The new phone's clock is right, whatever the old one's showed.
        mover.clock_jumps += u64::from(mover.clock_jumps > 0);
        let stays_online = self.net.is_online(old) && self.chance(0.5);
        self.net.set_online(old, stays_online);
        if stays_online {
            self.note(OldPhoneStayedOnline);
        }
        if is_stale {
            self.excuse_lost_pins(person);
            self.go_back_in_time(person);
        }
    }

    fn import_again(&mut self, person: usize) {
        let (archive, moves) = self.people[person].copies.archive.take().unwrap();
        let new = self.import(&archive);
        if moves + 1 == self.people[person].copies.moves {
            self.take_in_hand(person, new, true);
            self.people[person].copies.moves = moves + 1;
        } else {
            // She has moved on since, so this copy is the one that must retire.
            let carried = self.held_on(new);
            self.people[person].copies.others.push((new, carried));
            self.go_back_in_time(person);
        }
        self.note(ImportedTwice);
    }

    fn note_circumstances(&mut self, person: usize) {
        let status = self.status(self.phone(person));
        if status.requests.iter().any(|it| matches!(it.state, RequestState::Waiting(_))) {
            self.note(MovedMidWait);
        }
        if matches!(status.backup, BackupState::InProgress | BackupState::Refreshing) {
            self.note(MovedMidRound);
        }
        let mover = &self.people[person];
        if !mover.lost.is_empty() && mover.secret.is_none() && status.progress.contacts > 0 {
            self.note(MovedMidRecovery);
        }
    }
}
