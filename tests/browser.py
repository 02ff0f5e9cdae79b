"""A headless Chromium."""

import shutil

from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = """headless no-sandbox disable-gpu disable-quic no-first-run disable-sync
    disable-dev-shm-usage disable-background-networking disable-component-update"""


class Browser(webdriver.Chrome):
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in FLAGS.split():
            options.add_argument(f"--{flag}")
        super().__init__(options, webdriver.ChromeService(shutil.which("chromedriver")))
        self.resize(1280, 720)

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def prefer(self, scheme):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def find(self, selector):
        return self.find_elements("css selector", selector)

    def click(self, selector):
        self.find(selector)[0].click()

    def press(self, *keys):
        webdriver.ActionChains(self).send_keys(*keys).perform()

    def point_at(self, element):
        webdriver.ActionChains(self).move_to_element(element).perform()

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.execute_script(script, selector)

    def text(self, selector):
        return "".join(self.texts(selector))

    def until(self, condition):
        return WebDriverWait(self, 120, 0.05).until(lambda _: condition())

    def in_view(self, selector):
        """Whether its top is on the screen, and the page does not scroll sideways."""
        return self.execute_script(
            """const box = document.querySelector(arguments[0]).getBoundingClientRect();
            return 0 <= box.top && box.top + 20 < innerHeight
                && document.documentElement.scrollWidth <= innerWidth""",
            selector,
        )
