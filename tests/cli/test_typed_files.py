"""Every kind of file that people type, in every form that editors save."""

from support import ROOT, ProgramTest


def forms(text, comment):
    padded = f"{comment} a note, with ℓ\n\n" + text.replace("\n", "  \n\n")
    for variant in (text, padded, padded.replace("\n", "\r\n"), text.replace("\n", "\r"), text.rstrip("\n")):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
            yield variant.encode(encoding)


class TypedFiles(ProgramTest):
    def same_in_all_forms(self, name, line, comment, *spellings):
        answers = []
        for text in spellings:
            for content in forms(text, comment):
                self.write(name, content)
                answers.append(self.answer(line))
        self.assertEqual(answers, [answers[0]] * len(answers))

    def test_bin_lists(self):
        self.same_in_all_forms("b.txt", "replay -s 6 -l 3 --bins-file b.txt", "#",
                               "3x2S,2x2S-1,397\n", "3 × 2s; 2 * 2S − 1\nM\n", "200 200 200\t199\n199 397\n")

    def test_lua(self):
        self.same_in_all_forms("p.lua", "worst -s 6 -l 3 --policy p.lua", "--", (ROOT / "examples/starter.lua").read_text())

    def test_grids(self):
        self.same_in_all_forms("g.toml", "batch g.toml --dry-run", "#",
                               'command = "worst"\n[grid]\nitems = "3x2S-1"\nmax-bin = "4S"\n',
                               'Command = “Worst”\n[GRID]\nItems = "3x2S−1"\nmax_bin = " 4S "\n')

    def test_batch_trees(self):
        self.same_in_all_forms("t.toml", "prove t.toml", "#",
                               'items = "2xS,1x2S-1"\nmax_bin = "4S-3"\npaths = ["1x2S,3/2xL", "1x2S,2xS"]\n',
                               'Items = "1 × 2s − 1; 2 * S"\nmax-bin = "4 S − 3"\nPATHS = [\n"2S 1.5 x l",\n"2S, 2 X S",\n]\n')
