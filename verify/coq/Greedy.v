(* Sums over lists, and greedy packing. Valid algorithms exist, so no theorem about them is empty. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions.

Section Worth.
  Context {T : Type} (price : T -> Z).

  Definition worth (l : list T) : Z := sum (map price l).

  Lemma worth_nil : worth [] = 0.
  Proof. reflexivity. Qed.

  Lemma worth_cons x l : worth (x :: l) = price x + worth l.
  Proof. reflexivity. Qed.

  Lemma worth_app a b : worth (a ++ b) = worth a + worth b.
  Proof. induction a; cbn [app]; rewrite ?worth_cons, ?worth_nil; lia. Qed.

  Lemma worth_perm a b : Permutation a b -> worth a = worth b.
  Proof. induction 1; rewrite ?worth_cons; lia. Qed.

  Lemma worth_repeat x k : worth (repeat x k) = Z.of_nat k * price x.
  Proof. induction k; cbn [repeat]; rewrite ?worth_cons, ?worth_nil; lia. Qed.

  Lemma worth_nonneg l : (forall x, In x l -> 0 <= price x) -> 0 <= worth l.
  Proof.
    induction l as [|x l IH]; intros H; [rewrite worth_nil; lia|].
    rewrite worth_cons. assert (0 <= price x) by auto with datatypes. assert (0 <= worth l) by auto with datatypes. lia.
  Qed.

  (* Takes each item that still fits, and returns what it took and the rest. *)
  Fixpoint take (space : Z) (l : list T) : list T * list T :=
    match l with
    | [] => ([], [])
    | x :: l => if price x <=? space
                then (x :: fst (take (space - price x) l), snd (take (space - price x) l))
                else (fst (take space l), x :: snd (take space l))
    end.

  Lemma take_spec l : (forall x, In x l -> 0 <= price x) -> forall space, 0 <= space ->
    Permutation l (fst (take space l) ++ snd (take space l)) /\ 0 <= worth (fst (take space l)) <= space /\
    Forall (fun x => space < worth (fst (take space l)) + price x) (snd (take space l)).
  Proof.
    induction l as [|x l IH]; intros Hpos space Hspace; cbn [take].
    - cbn. repeat split; auto; lia.
    - assert (0 <= price x) by auto with datatypes.
      specialize (IH (fun y Hy => Hpos y (or_intror Hy))).
      destruct (Z.leb_spec (price x) space); cbn [fst snd].
      + destruct (IH (space - price x)) as (P & W & F); [lia|]. rewrite worth_cons. repeat split; try lia.
        * now constructor.
        * eapply Forall_impl; [|exact F]. cbn. lia.
      + destruct (IH space Hspace) as (P & W & F). repeat split; try lia.
        * now apply Permutation_cons_app.
        * constructor; [lia|exact F].
  Qed.
End Worth.

Lemma worth_plus {T} (u v : T -> Z) l : worth (fun x => u x + v x) l = worth u l + worth v l.
Proof. induction l; rewrite ?worth_cons, ?worth_nil; lia. Qed.

Lemma worth_zero {T} (u : T -> Z) l : (forall x, In x l -> u x = 0) -> worth u l = 0.
Proof. induction l; intros H; [reflexivity|]. rewrite worth_cons, IHl, H; auto with datatypes. Qed.

Lemma length_worth {T} (l : list T) : Z.of_nat (length l) = worth (fun _ => 1) l.
Proof. induction l; cbn [length]; rewrite ?worth_cons, ?worth_nil; lia. Qed.

Definition greedy : algorithm := fun items before bin =>
  fst (take (fun x => x) bin (fold_left (fun left earlier => snd (take (fun x => x) earlier left)) before items)).

Theorem valid_algorithms_exist (P : problem) : exists A, valid P A.
Proof.
  exists greedy. intros items bins [Hitems Hbins].
  assert (G : forall before left, left = fold_left (fun l b => snd (take (fun x => x) b l)) before items ->
              (forall x, In x left -> 0 <= x) -> exists rest, packs left bins (run greedy items before bins) rest).
  { induction Hbins as [|bin bins Hbin _ IH]; intros before left E Hpos; [eexists; constructor|].
    destruct (take_spec (fun x => x) left Hpos bin) as (Pm & W & F); [lia|].
    unfold worth in W, F. rewrite map_id in W, F.
    destruct (IH (before ++ [bin]) (snd (take (fun x => x) bin left))) as [rest Hrest].
    - rewrite fold_left_app, <- E. reflexivity.
    - intros x Hx. apply Hpos. rewrite Pm. auto with datatypes.
    - exists rest. cbn [run]. econstructor; [|exact Hrest]. unfold greedy. rewrite <- E. repeat split; tauto. }
  apply (G [] items eq_refl). rewrite Forall_forall in Hitems. intros x Hx. specialize (Hitems x Hx). lia.
Qed.
