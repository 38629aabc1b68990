package dev.meshcert.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Tools;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** The pages of a rude device, in Chromium. */
class BrowserTest {
    @TempDir
    static Path folder;

    private static ChromeDriver browser;

    @BeforeAll
    static void startTheBrowser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.require("chromium").toFile())
                .addArguments("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1280,2000")
                .addArguments("--host-resolver-rules=MAP * ~NOTFOUND");
        ChromeDriverService driver = new ChromeDriverService.Builder()
                .usingDriverExecutable(Tools.require("chromedriver").toFile())
                .build();
        ReportFolder.write(
                SampleRuns.RUDE,
                folder,
                Map.of(ReportFolder.ALLURE_PAGE, out -> AllurePage.write(SampleRuns.RUDE, out)));
        browser = new ChromeDriver(driver, options);
        browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(30));
    }

    @AfterAll
    static void stopTheBrowser() {
        if (browser != null) {
            browser.quit();
        }
    }

    @BeforeEach
    void openTheReport() {
        browser.get(folder.resolve(ReportFolder.PAGE).toUri().toString());
    }

    @Test
    void itOpensWithTheVerdictAndTheOffendingFrame() {
        assertThat(find("h1").getText()).isEqualTo("Non-conformant");
        assertThat(shownIds()).startsWith("TOY-2-1", "TOY-2-2", "TOY-3-1");
        assertThat(find("#TOY-2-1 .offending").getText()).contains("here", "value: 02");
        assertThat(find("#TOY-2-1 .again").getText()).contains("--requirement TOY-2-1 --seed 1");
    }

    @Test
    void theDevicesTextStaysTextAndNothingIsRequested() {
        assertThat(find(".subject").getText()).startsWith("</script></pre><img");
        assertInert();
    }

    @ParameterizedTest
    @CsvSource({"toy-2, TOY-2-1 TOY-2-2", "IGNORES two, TOY-2-1 TOY-3-1", "blue, TOY-4-1", "unheard, ''"})
    void searchFindsIdsAndText(String words, String ids) {
        find("#search").sendKeys(words);

        assertThat(String.join(" ", shownIds())).isEqualTo(ids);
    }

    @Test
    void filtersCombineAndALinkUndoesThem() {
        find("[value=pass]").click();
        find("[value=warn]").click();
        assertThat(shownIds()).containsExactly("TOY-2-2", "TOY-1-1", "TOY-9-1");
        find("[value=SHOULD]").click();
        assertThat(shownIds()).containsExactly("TOY-2-2");

        find(".concerns a").click();

        assertThat(shownIds()).hasSize(7);
    }

    @Test
    void aFilterHidesNoFailureOnPaper() {
        find("[value=pass]").click();
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
        List<String> printed = shownIds();
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));

        assertThat(printed).hasSize(7);
    }

    @Test
    void alluresPageWorksOfflineAndIsInertToo() {
        Path page = folder.resolve(ReportFolder.ALLURE_PAGE);
        browser.get(page.toUri() + "#suites");
        for (String node : List.of("TOY", "Answers", "TOY-2-1 Even bytes do not", "Two")) {
            browser.findElement(By.xpath("//*[@class='node__name' and normalize-space()='" + node + "']"))
                    .click();
        }
        find(".attachment-row").click();

        assertThat(find(".attachment__text").getText()).contains("<img src=x", "<- here");
        assertThat(page).content().doesNotContain("googletagmanager");
        assertInert();
    }

    // The pages' policies make the browser log any request that they attempt.
    private static void assertInert() {
        assertThat(browser.getTitle()).isNotEqualTo("run");
        assertThat(browser.executeScript("return document.querySelectorAll('[onerror]').length"))
                .isEqualTo(0L);
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }

    private static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    private static List<String> shownIds() {
        return browser.findElements(By.className("requirement")).stream()
                .filter(WebElement::isDisplayed)
                .map(requirement -> requirement.getDomAttribute("id"))
                .toList();
    }
}
