import shutil

from support import DATA, ROOT, ProgramTest

GREEDY = """local function greedy(instance, left, bin)
  local packing = {}
  for kind = #left, 1, -1 do
    packing[kind] = math.min(left[kind], bin // instance.sizes[kind])
    bin = bin - packing[kind] * instance.sizes[kind]
  end
  return packing
end
"""


def policy(line_11, top="by_class = true"):
    return (f"{GREEDY}{top}\nfunction pack(instance, memory, left, bin)\n{line_11}\n"
            "return greedy(instance, left, bin), memory\nend\n")


class Lua(ProgramTest):
    def fails(self, source, *mentions, instance="-s 6 -l 4"):
        self.write("p.lua", source)
        self.refused(f"worst {instance} --policy p.lua", "p.lua", *mentions)

    def test_two_phase_in_lua_has_the_built_in_graph(self):
        shutil.copy(ROOT / "examples/two-phase.lua", self.folder)
        for instance in ["-s 30 -l 9", "-s 33 -l 20 -S 7", "-s 18 -l 15 -S 2", "-s 12 -l 19", "-s 1 -l 3", "-s 0 -l 2"]:
            self.run_program(f"worst {instance} --policy two-phase.lua --certificate a")
            self.run_program(f"worst {instance} --policy two-phase --certificate b")
            self.assertEqual(self.read("a"), self.read("b"), instance)

    def test_it_works_wherever_a_policy_does(self):
        self.write("p.lua", policy("", top=""))
        for command in ["worst", "adversary", "replay --bins 3x2S,S", "worst --method plain"]:
            mine, built_in = self.answer(f"{command} -s 6 -l 4 -S 9 --policy p.lua --policy largest-first")["results"]
            self.assertEqual(mine["ratio"], built_in["ratio"])
        self.assertIs(self.answer("bounds -s 24 -l 12 -S 9 --policy p.lua", 1)["holds"], False)

    def test_faults_name_the_line_and_the_shortest_bins(self):
        third_large = "if left[2] == 2 and bin >= 199 then %s end"
        for fault, mention in [("error('boom')", "boom"), ("return {0, 2}, memory", "overfull"),
                               ("return {0, 0}, memory", "not thrifty"), ("return {0, 1}", "two lists"),
                               ("return {0, 0.5}, memory", "two lists"), ("return {0, 1}, {x = 1}", "two lists"),
                               ("return {1}, memory", "2 counts"), ("return {1 << 32, 1}, memory", "more items"),
                               ("seen = 1", "global 'seen'"), ("greedy = greedy; by_class = false", "global")]:
            self.fails(policy(third_large % fault), "p.lua:11:", mention, "--bins 3xL")
        self.fails("\nfunction pack(", "p.lua:2:")
        self.fails("x = 1", "does not define")
        self.fails(policy("", top="function start() return 'a' end"), "p.lua:9:", "start")

    def test_hidden_state_is_caught(self):
        for top, change in [("local n = 0", "n = n + 1"), ("t = {0}", "t[1] = t[1] + 1; local n = t[1]")]:
            self.fails(policy(change + "; memory = {n % 2}", top), "two answers")
        self.fails(policy("n = n + 1; memory = {n > 500 and 1 or 0}", "local n = 0"), "two answers")

    def test_a_false_promise_is_caught(self):
        self.fails(policy("if bin == 298 and left[1] > 1 then return {2, 0}, memory end"), "by_class", "200 and 298")

    def test_without_the_promise_a_huge_m_is_refused(self):
        self.fails(policy("", top=""), "by_class = true", instance="-s 2 -l 1 -S 1000000")

    def test_the_sandbox_has_no_way_out(self):
        for attempt in ["io.open('x', 'w')", "os.execute('true')", "os.time()", "require('os')", "load('x = 1')",
                        "dofile('p.lua')", "math.random()", "string.dump(greedy)", "('').dump(greedy)",
                        "debug.sethook()", "rawset(_G, 'x', 1)", "setmetatable(_G, nil)",
                        "setmetatable({}, {__gc = greedy})", "('%p'):format('a')"]:
            self.fails(policy(attempt), "p.lua:11:")
        self.fails(b"\x1bLuaT", "binary")

    def test_endless_work_is_stopped(self):
        for work, mention in [("while true do end", "too long"),
                              ("while true do pcall(function() while true do end end) end", "too long"),
                              ("local t = {} for i = 1, 1e9 do t[i] = {i} end", "memory"),
                              ("local s = 'x' while true do s = s .. s end", "memory"),
                              ("table.move({}, 1, 1 << 62, 2)", "too long"), ("(''):rep(1 << 62)", "too long"),
                              ("table.concat(setmetatable({}, {__index = table.concat}), '', 1, 1 << 40)", "too long"),
                              ("table.insert(setmetatable({}, {__len = function() return 1 << 40 end}), 1, 0)", "too long"),
                              ("local function f() return 1 + f() end f()", "p.lua:11")]:
            self.fails(policy(";" + work), mention, instance="-s 1 -l 0 --threads 1")
        self.fails("while true do end", "p.lua:1:", "too long")

    def test_what_it_offers_is_plain_luas(self):
        source = (DATA / "sandbox.lua").read_text()
        plain = self.call(["lua5.4", DATA / "sandbox.lua"]).stdout
        self.assertGreater(len(plain.splitlines()), 30)
        self.write("p.lua", source + policy(""))
        self.assertEqual(self.run_program("replay -s 1 -l 0 --bins S --policy p.lua").stderr, plain)

    def test_the_instance_has_the_documented_fields(self):
        self.fails(policy("error(instance.min_bin .. ' ' .. instance.max_bin .. ' ' .. instance.counts[1] .. ' ' .. instance.sizes[2])"),
                   "150 397 6 199", instance="-s 6 -l 4 --min-bin 150")

    def test_no_address_can_serve_as_a_random_number(self):
        self.fails("error(tostring({}) .. ('%s %d'):format(error, 7) .. '.')", ": tablefunction 7.")

    def test_pairs_has_a_fixed_order(self):
        self.fails("local s = '' for k in pairs{b = 1, 7, c = 1, a = 1} do s = s .. k end error(s)", ": 1abc")
