import java.lang.reflect.InvocationTargetException;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;

/** usage: AntlrPeer LEXER PARSER START FILE. ANTLR's quickest way: no tree, and SLL before LL. */
public class AntlrPeer {
    public static void main(String[] arguments) throws Exception {
        Lexer lexer = (Lexer) Class.forName(arguments[0]).getConstructor(CharStream.class)
            .newInstance(CharStreams.fromFileName(arguments[3]));
        Parser parser = (Parser) Class.forName(arguments[1]).getConstructor(TokenStream.class)
            .newInstance(new CommonTokenStream(lexer));
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.setBuildParseTree(false);
        boolean fits = parses(parser, arguments[2], PredictionMode.SLL)
            || parses(parser, arguments[2], PredictionMode.LL);
        System.out.println(fits ? "accept" : "reject");
    }

    static boolean parses(Parser parser, String start, PredictionMode mode) throws Exception {
        parser.reset();
        parser.getInterpreter().setPredictionMode(mode);
        try {
            parser.getClass().getMethod(start).invoke(parser);
        } catch (InvocationTargetException failure) {
            return false;
        }
        return parser.getCurrentToken().getType() == Token.EOF;
    }
}
