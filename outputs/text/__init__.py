"""From the codes and figures of a results folder to the words that every product shares."""
