import re

from support import ProgramTest, reference_rows


class Worst(ProgramTest):
    def test_reference_values(self):
        for arguments, field, value in reference_rows("worst"):
            with self.subTest(arguments):
                self.assertEqual(self.answer(arguments)["results"][0][field], value)

    def test_printed_bins_replay_to_the_printed_costs(self):
        for instance in ["-s 24 -l 16", "-s 5 -l 4 -S 2", "--items 3x3,2x5,1x7 --max-bin 12",
                         "--items 6x7,4x13 --max-bin 25", "--items 4xS,2xL,1x2S+1 --max-bin 4S"]:
            rows = re.findall(r"^(\S+) +(\d+/\d+) = \S+ +(\d+) +(\d+) +(\S+)$",
                              self.run_program("worst " + instance).stdout, re.M)
            self.assertIn(len(rows), (2, 5))
            for policy, ratio, alg, opt, bins in rows:
                result = self.answer(f"replay {instance} --policy {policy} --bins {bins}")["results"][0]
                self.assertEqual((result["ratio"], result["alg"], result["opt"], result["added_bins"]),
                                 (ratio, int(alg), int(opt), 0))

    def test_witnesses_have_few_runs(self):
        for result in self.answer("worst -s 96 -l 64")["results"]:
            self.assertLessEqual(len(result["bins"]), 6)

    def test_results_come_in_the_order_asked(self):
        results = self.answer("worst -s 4 -l 2 --policy 'Two Phase' --policy 'WORD: lls' --policy fullest")["results"]
        self.assertEqual([result["policy"] for result in results], ["two-phase", "word:LLS", "fullest"])

    def test_budgets_stop_it(self):
        for flag, reason in [("--memory 2M", "memory"), ("--time-limit 0.05", "time")]:
            answer = self.answer("worst -s 900 -l 600 --policy two-phase " + flag, 3)
            self.assertEqual((answer["stopped"], answer["results"][0]["ratio"]), (reason, None))

    def test_bad_input_names_its_flag(self):
        for line, *mentions in [
            ("-s -1 -l 2", "-s"), ("-s 0 -l 0", "-s", "no items"), ("-s 2 -l 1x", "-l"), ("-s 2", "-l"), ("", "-s"),
            ("-s 2 -l 1 -S 1", "-S"), ("-s 2 -l 1 -S 99999999999999999999", "-S"), ("-s 2 -s 3 -l 1", "twice"),
            ("-s 2 -l 1 --policy two-phaze", "--policy", "'two-phase'"), ("-s 2 -l 1 --thread 2", "'--threads'"),
            ("-s 2 -l 1 --policy word:LX", "--policy"), ("--items 2x13 --max-bin 12", "--items", "--max-bin"),
            ("--items 2x3,2x7 --max-bin 12 --policy two-phase", "--policy", "largest-first"),
            ("-s 2 -l 1 --additive 399", "--additive"), ("-s 2 -l 1 --threads 0", "--threads"),
            ("-s 2 -l 1 --memory lots", "--memory"), ("-s 2 -l 1 --time-limit -1", "--time-limit"),
            ("-s 2 -l 1 --method plane", "--method", "'plain'"), ("-s 2 -l 1 stray", "stray"),
            ("-s 90000 -l 90000", "8100180001 configurations"), ("-s 2 -l 1 --max-bin M", "--max-bin"),
            ("-s 2 -l 1 --policy --json", "--policy"), ("-s 2 -l 1 --items 2xS", "--items"),
        ]:
            self.refused("worst " + line, *mentions)
        self.refused("wurst", "'worst'")


class Replay(ProgramTest):
    def test_the_papers_examples(self):
        for policy, small, large, bins, alg, opt in [
            ("prefer-small", 24, 12, "12x2S,24xS,12xM", 7164, 4800),
            ("prefer-large", 24, 12, "12x2S,23xL,1xM", 7374, 4788),
            ("alternate", 18, 12, "12x2S,18xS,6xM", 5382, 4200),
            ("two-to-one", 8, 12, "12x2S,8xS,4xM", 3988, 3200),
            ("two-phase", 24, 12, "18x2S,12xS,6xM", 5982, 4800),
        ]:
            result = self.answer(f"replay -s {small} -l {large} --policy {policy} --bins {bins}")["results"][0]
            self.assertEqual((result["alg"], result["opt"]), (alg, opt))

    def test_it_says_when_bins_were_added(self):
        line = "replay -s 24 -l 12 --policy prefer-small --bins-file -"
        self.assertIn("12xM were added", self.run_program(line, input="12x2S\n24xS\n").stdout)
        self.assertEqual(self.answer(line, input="12x2S 24xS")["results"][0]["bins"], [[12, 200], [24, 100], [12, 397]])

    def test_bad_bins(self):
        self.write("bins.txt", "100\n\n3x500\n")
        self.refused("replay -s 2 -l 1 --bins-file bins.txt", "bins.txt", "line 3", "M = 397")
        self.refused("replay -s 2 -l 1 --bins-file absent.txt", "absent.txt")
        self.refused("replay -s 2 -l 1", "--bins")
