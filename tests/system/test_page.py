"""Plays the page of solve --html in headless Chromium."""

import os
import random
import re
import shutil
from fractions import Fraction

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from support import ProgramTest


class Page(ProgramTest):
    def setUp(self):
        super().setUp()
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                     "disable-component-update", "disable-sync", "disable-dev-shm-usage",
                     f"user-data-dir={self.folder}/profile"] + ["no-sandbox"] * (os.geteuid() == 0):
            options.add_argument("--" + flag)
        self.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.addCleanup(self.browser.quit)

    def open(self, instance):
        value = Fraction(self.answer(f"solve {instance} --html game.html")["ratio"])
        self.browser.get((self.folder / "game.html").as_uri())
        return value

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def press(self, key):
        self.find("body")[0].send_keys(key)

    def ratio(self):
        return Fraction(re.search(r"\d+/\d+", self.find("#result")[0].text)[0])

    def test_hints_reach_the_value(self):
        for instance in ["-s 6 -l 4 --additive 50", "--items 3x3,2x5,1x7 --max-bin 12", "-s 2 -l 1 -S 1000000000"]:
            value = self.open(instance)
            while self.find("#choices button"):
                self.press("h")
                self.find(".hinted")[0].click()
            self.assertEqual(self.ratio(), value)
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(self.browser.execute_script("return performance.getEntriesByType('resource').length"), 0)

    def test_no_play_beats_the_value_and_opt_agrees_with_replay(self):
        value, dice, ratios = self.open("-s 6 -l 4"), random.Random(1), []
        for _ in range(5):
            self.press("r")
            while choices := self.find("#choices button"):
                self.press(str(dice.randint(1, len(choices))))
            ratios.append(self.ratio())
            bins = ",".join(re.search(r"\d+", slot.get_attribute("title"))[0] for slot in self.find("#opts .slot"))
            opt = self.answer(f"replay -s 6 -l 4 --bins {bins}")["results"][0]["opt"]
            self.assertIn(f" {opt} ", self.find("#opt-cost")[0].text)
        self.assertGreaterEqual(min(ratios), value)
        self.assertGreater(max(ratios), value)

    def test_undo_and_a_phone(self):
        self.open("-s 12 -l 8")
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True})
        start = self.find("main")[0].text
        self.press("1")
        self.assertNotEqual(self.find("main")[0].text, start)
        self.press("u")
        self.assertEqual(self.find("main")[0].text, start)
        while self.find("#choices button"):
            self.press("1")
        self.assertLessEqual(self.browser.execute_script("return document.documentElement.scrollWidth"), 360)
