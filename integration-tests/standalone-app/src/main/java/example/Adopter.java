package example;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Adopter {

    public static void main(String[] arguments) {
        SpringApplication.run(Adopter.class, arguments);
    }
}
