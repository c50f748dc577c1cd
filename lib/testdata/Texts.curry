-- Showing and reading, characters, and command-line options.
import Data.Char
import System.Console.GetOpt
import Test.Prop

data Shape = Dot | Line Int Float | Box { width :: Int, mark :: Maybe Char } | Shape :+ Shape
  deriving (Eq, Show, Read)

readsBack :: (Eq a, Read a, Show a) => a -> Prop
readsBack x = read (show x) -=- x

derived :: Shape -> Prop
derived = readsBack

nested :: [(Either Int String, Maybe Float)] -> Prop
nested = readsBack

everyLatin1Character :: Prop
everyLatin1Character = readsBack (['\0' .. '\300'], "\SO\&H\955\&1", ['\'', '"', '\\'])

negativeNumbers :: Prop
negativeNumbers = show (Just (-1 :: Int), [-1.5 :: Float], Box (-1) Nothing) -=- "(Just (-1),[-1.5],Box {width = -1, mark = Nothing})"

blanksAndParentheses :: Prop
blanksAndParentheses = read " ( [ (1) , -2 ] ) " -=- [1, -2 :: Int]

badInput :: Prop
badInput = failing (read "1x" ? read "" ? read "1.5" ? read "(1" :: Int)

tokens :: Prop
tokens = concatMap lex [" x' y", "<=>1", "1.5e3.", "\"a\\\"\"b", "(,", ""]
  -=- [("x'", " y"), ("<=>", "1"), ("1.5e3", "."), ("\"a\\\"\"", "b"), ("(", ","), ("", "")]

linesAndWords :: Prop
linesAndWords = (lines "a\n\nb", lines "a\n", words " a\t b\n", unwords ["a", "b"], unlines ["a", ""])
  -=- (["a", "", "b"], ["a"], ["a", "b"], "a b", "a\n\n")

digits :: Prop
digits = forAll [0 .. 15] (\n -> digitToInt (toLower (intToDigit n)) -=- n)

noDigit :: PropIO
noDigit = toError (digitToInt 'g')

codePoints :: Prop
codePoints = (map (ord . chr) [-1, 955, 2000000], isLatin1 '\255') -=- ([0, 955, 1114111], True)

options :: [OptDescr String]
options = [Option "a" ["all"] (NoArg "all") "everything\nand more", Option "" ["also"] (ReqArg id "X") ""]

bundledOptions :: Prop
bundledOptions = getOpt' Permute options ["-aza", "-", "--als", "x"] -=- (["all", "all", "x"], ["-"], ["-z"], [])

ambiguousOption :: Prop
ambiguousOption = getOpt Permute options ["--al"] -=- ([], [], [unlines
  [ "option `--al' is ambiguous; could be one of:"
  , "  -a  --all     everything"
  , "                and more"
  , "      --also=X  " ]])
