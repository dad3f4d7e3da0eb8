"""Brings a BCF file up to date with a run: new topics are added, and earlier ones kept, reopened or closed."""

import io
import lzma
import os
import zipfile
import zlib
from datetime import UTC, datetime
from pathlib import Path
from xml.etree import ElementTree

from bim_bridge.model import InputError, Problem, Results
from bim_bridge_adapters.xml_text import document, node
from .markup import Markup, Track
from .topics import Topic, difference_topics, reconciled, settled_rows, topics_of
from .viewpoints import SnapshotRenderer, Viewpoint

_VIEW_FILES = {"Viewpoint": "viewpoint.bcfv", "Snapshot": "snapshot.png"}
_ACCEPTED = "The project file now accepts this difference."
_UNCONFIRMED = (
    "This is no longer raised, but is not shown to be in order: some of it was not checked, is no longer there, "
    "is only proposed, or rests on an assumed or disputed value. Its status is left as it is."
)
MARKUP = "markup.bcf"
_VERSION = "bcf.version"
_FILE_MODE, _FOLDER_MODE = 0o644 << 16, 0o40755 << 16 | 0x10  # Unix's, and for a folder the flag of MS-DOS too
_MOST_BYTES = 500 * 2**20
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError, LookupError)


class Archive:
    def __init__(self) -> None:
        self.files = {_VERSION: document(node("Version", node("DetailedVersion", "2.1"), VersionId="2.1"))}
        self.markups: dict[str, Markup] = {}
        """By folder."""

    @classmethod
    def read(cls, path: Path) -> "Archive":
        """An empty archive if there is no such file. One that cannot be read is refused, never overwritten."""
        archive = cls()
        if path.exists():
            try:
                archive._load(path)
            except (*_DAMAGE, ElementTree.ParseError) as error:
                cause = f"the earlier findings cannot be read ({error}), so any comments in them would be lost"
                raise InputError(Problem(str(path), cause, "Save them as BCF 2.1, or move the file away.")) from error
        return archive

    def _load(self, path: Path) -> None:
        with zipfile.ZipFile(path) as opened:
            members = [member for member in opened.infolist() if not member.is_dir()]
            if sum(member.file_size for member in members) > _MOST_BYTES:
                raise ValueError(f"unzipped they are past the limit of {_MOST_BYTES // 2**20} MB")
            self.files |= {member.filename.replace("\\", "/"): opened.read(member) for member in members}
        if (version := ElementTree.fromstring(self.files[_VERSION]).get("VersionId")) != "2.1":
            raise ValueError(f"they are BCF {version}")
        for name, content in self.files.items():
            folder, _, file = name.partition("/")
            if file == MARKUP:
                root = ElementTree.fromstring(content)
                if root.find("Topic") is None:
                    raise ValueError(f"{name} has no topic")
                self.markups[folder] = Markup(root)

    def __bytes__(self) -> bytes:
        """The same members give the same bytes, on any day and any system. BCF asks for an entry for each folder."""
        stream = io.BytesIO()
        folders = {name[: at + 1]: b"" for name in self.files for at, letter in enumerate(name) if letter == "/"}
        with zipfile.ZipFile(stream, "w") as zipped:
            for name, content in sorted((self.files | folders).items()):
                member = zipfile.ZipInfo(name)
                member.create_system, member.external_attr = 3, _FOLDER_MODE if name in folders else _FILE_MODE
                zipped.writestr(member, content, zipfile.ZIP_DEFLATED if content else zipfile.ZIP_STORED)
        return stream.getvalue()


def write_bcf(results: Results, earlier: Path) -> bytes:
    """``earlier`` is where the last run's file is, if there is one."""
    review = _Review(results, Archive.read(earlier))
    tracks = {markup.guid: markup.track for markup in review.archive.markups.values()}
    spots = {guid: track.spot for guid, track in tracks.items() if track and track.spot}
    topics = {topic.guid: topic for topic in topics_of(results)} | difference_topics(results, spots)
    accepted = {guid for guid, topic in topics.items() if topic.difference and topic.difference.accepted}
    for guid, topic in topics.items():
        if guid not in accepted:
            review.raise_topic(guid, topic)
    review.revisit_others(topics.keys() - accepted, accepted)
    return bytes(review.archive)


def _now() -> str:
    """SOURCE_DATE_EPOCH sets the clock, as it does for reproducible builds."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    moment = datetime.fromtimestamp(int(fixed), UTC) if fixed.isdecimal() and len(fixed) < 12 else datetime.now(UTC)
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")


class _Review:
    def __init__(self, results: Results, archive: Archive) -> None:
        self.archive, self._date = archive, _now()
        self._folders = {markup.guid: folder for folder, markup in archive.markups.items()}
        self._settled = {*settled_rows(results), *reconciled(results)} if archive.markups else set()
        self._photographer = SnapshotRenderer(results)
        files = ", ".join(f"{file.name} ({file.sha256[:8]})" for file in results.files)
        self._stamp = f"Checked by bim-bridge {results.version}: {files}."

    def raise_topic(self, guid: str, topic: Topic) -> None:
        folder = self._folders.get(guid, guid)
        markup = self.archive.markups.get(folder) or self._start(guid, topic)
        last = markup.track
        if last is None or last.state == "closed" or last.numbers != topic.numbers:
            markup.set_status("Open")
            if title := markup.get("Title"):
                news = "This is raised again." if last and last.state == "closed" else "The numbers have changed."
                self._comment(markup, f"{news}\nIt was: {title}\nIt is now: {topic.title}")
        elif last.state == "unconfirmed":
            self._comment(markup, "This is raised again, with the same numbers.")
        unsettled = last.rows - self._settled if last and last.state != "closed" else frozenset()
        markup.put("Title", topic.title)
        markup.describe(topic.description, Track("open", topic.numbers, topic.rows | unsettled, topic.spot))
        if viewpoint := self._photographer.viewpoint(guid, topic):
            markup.name_files(viewpoint.files)
            self._show(folder, markup, viewpoint)
        self._store(folder)

    def revisit_others(self, raised: set[str], accepted: set[str]) -> None:
        """Our earlier topics that this run does not raise. Those of other authors have no track, and are left alone."""
        for folder, markup in self.archive.markups.items():
            last = markup.track
            if last is None or last.state == "closed" or markup.guid in raised:
                continue
            if markup.guid in accepted or (last.rows and last.rows <= self._settled):
                markup.describe(markup.description, last._replace(state="closed"))
                markup.set_status("Closed")
                self._comment(
                    markup, _ACCEPTED if markup.guid in accepted else "All that this topic raised is now in order."
                )
            elif last.state == "open":
                markup.describe(markup.description, last._replace(state="unconfirmed"))
                self._comment(markup, _UNCONFIRMED)
            self._store(folder)

    def _start(self, guid: str, topic: Topic) -> Markup:
        index = 1 + max((markup.index for markup in self.archive.markups.values()), default=0)
        kind = "Error" if topic.status == "fail" else "Warning"
        return self.archive.markups.setdefault(guid, Markup.new(guid, kind, index, "Structural", self._date))

    def _comment(self, markup: Markup, text: str) -> None:
        markup.comment(f"{text}\n{self._stamp}", self._date)

    def _store(self, folder: str) -> None:
        self.archive.files[f"{folder}/{MARKUP}"] = document(self.archive.markups[folder].root)

    def _show(self, folder: str, markup: Markup, viewpoint: Viewpoint) -> None:
        """The newest viewpoint comes first, under the usual names. Earlier ones stay, as comments may point at them."""
        files, earlier = self.archive.files, markup.root.findall("Viewpoints")
        same = next((entry for entry in earlier if entry.get("Guid", "").lower() == viewpoint.guid), None)
        for number, entry in enumerate(earlier):
            markup.root.remove(entry)
            for named in (each for each in entry if each.tag in _VIEW_FILES):
                path = f"{folder}/{named.text}"
                if entry is same:
                    files.pop(path, None)
                elif named.text in _VIEW_FILES.values() and path in files:
                    named.text = f"{entry.get('Guid', number)}-{named.text}"
                    files[f"{folder}/{named.text}"] = files.pop(path)
        markup.add(node("Viewpoints", *(node(*pair) for pair in _VIEW_FILES.items()), Guid=viewpoint.guid))
        for entry in earlier:
            if entry is not same:
                markup.add(entry)
        for name, content in zip(_VIEW_FILES.values(), (viewpoint.xml, viewpoint.snapshot), strict=True):
            files[f"{folder}/{name}"] = content
