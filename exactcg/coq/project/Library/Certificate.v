(* What the file of a row loads: the two theorems, and readers that turn its numbers into a code and cases.
   The readers need no proof, since the theorems hold for whatever they give. A list is its length and then its
   members; a term is its weight, a multiple of 4096, plus its number.

    read_mixture piece == the list of terms in an array of words
   read_case ms pieces == the list of nodes that runs through the arrays. A node is its room and the lists of its
                          heavy names, witnesses and links *)
From ExactCG Require Import Prelude Mixture Link Node.
From ExactCG Require Export Lower Upper.
Local Open Scope uint63_scope.

Arguments lower_sound : clear implicits.
Arguments upper_sound : clear implicits.

Definition listed (piece : array int) (rest : seq int) : seq int :=
  (Z.iter (to_Z (length piece)) (fun '(i, s) => (i - 1, piece.[i - 1] :: s)) (length piece, rest)).2.

Definition reader A := seq int -> A * seq int.

Definition give A (a : A) : reader A := fun s => (a, s).

Local Notation "'read' x <- first ; next" := (fun s => let: (x, rest) := first s in next rest)
  (at level 200, x name, first at level 100, only parsing).

Definition one : reader int := fun s => (head 0 s, behead s).

Definition times A (k : Z) (member : reader A) : reader (seq A) := fun s =>
  let: (found, rest) := Z.iter k (fun '(found, s) => (read a <- member; give (a :: found)) s) ([::], s) in
  (rev found, rest).

Definition several A (member : reader A) : reader (seq A) := read k <- one; times (to_Z k) member.

Definition read_term : reader (int * int) := read v <- one; give (v mod 4096, v - v mod 4096).

Definition read_link (rank : Z) : reader link :=
  read x <- one; read place <- one; read cs <- times rank one; read ts <- times rank one; give (Link x place cs ts).

Definition read_node (rank : Z) : reader node :=
  read r <- one; read hs <- several one; read ws <- several (several read_term); read ls <- several (read_link rank);
  give (Node (Z.to_nat (to_Z r)) hs ws ls).

Definition read_mixture (piece : array int) : mixture := (several read_term (listed piece [::])).1.

Definition read_case (ms : seq nat) (pieces : seq (array int)) : case :=
  Case ms (several (read_node (Z.of_nat (size ms))) (foldr listed [::] pieces)).1.
